// What `network.simulate` and `network.supplements` assume alike.
import * as z from 'zod';

export const experimentSettings = {
  disturbances: z
    .strictObject({
      share: z.number().min(0).max(10).default(0.07).describe("The mean, as a share of a run's least time."),
    })
    .prefault({})
    .describe('The time that each run loses, independently of all others.'),
  activities: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('The types of activity that pass delay on, as in `network.max-plus`.'),
  periods_per_day: z
    .number()
    .int()
    .min(1)
    .max(10_000)
    .default(20)
    .describe('Delay is carried from one period into the next for this many. Each day then starts afresh.'),
  punctual: z
    .number()
    .min(0)
    .optional()
    .describe('An arrival with at most this delay is punctual. 3 minutes unless given.'),
  seed: z.number().int().default(1).describe('With the same seed, a run has the same luck in every scenario.'),
};

export type ExperimentSettings = z.infer<z.ZodObject<typeof experimentSettings>>;
