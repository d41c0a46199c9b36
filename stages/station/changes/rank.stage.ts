import * as z from 'zod';
import { defineStage } from '../../../runner/stage.js';
import { knockOnSettings } from '../propagate/settings.js';
import { changeSet, searchSettings } from './params.js';
import { changeInputs, ranking, rankingSummary } from './schemas.js';

const amount = z.number().int().min(0).max(50);

const params = z.strictObject({
  candidates: z
    .record(z.string(), changeSet)
    .default({})
    .describe('Your own changes by name, each written as `changes` of `station.change`.'),
  critical_trains: amount.default(3).describe('Also tries the removal of each of this many most critical trains.'),
  crossings: amount.default(3).describe('Also tries an underpass at each of this many riskiest crossings.'),
  delay_factor: z
    .number()
    .min(0)
    .max(1)
    .default(0.8)
    .describe('Also tries arrival delays and departure delays, each times this factor. 1 tries neither.'),
  draws: z
    .number()
    .int()
    .min(0)
    .max(1e5)
    .default(1000)
    .describe('How many times each is played for its knock-on delay. 0 plays none.'),
  ...knockOnSettings,
  ...searchSettings,
  effort: searchSettings.effort
    .unwrap()
    .default(0.1)
    .describe('As in `station.optimize`, for the baseline and for every change.'),
});

export type RankParams = z.infer<typeof params>;

export const rankChanges = defineStage({
  name: 'station.rank-changes',
  version: 1,
  about:
    'Tries changes one at a time, optimises the routes anew for each, and ranks them by their gain. It says which gains are proven, and simulates the knock-on delay that each saves.',
  params,
  inputs: changeInputs,
  outputs: { ranking, summary: rankingSummary },
  async run({ params, inputs, note }) {
    const [{ loadStation }, { rank }] = await Promise.all([import('./station.js'), import('./ranking.js')]);
    return rank(await loadStation(inputs), params, note);
  },
});
