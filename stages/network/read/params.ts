import * as z from 'zod';
import { inputFolder } from '../../../runner/stage.js';
import { readingSettings } from '../../../tables/read/settings.js';

// prettier-ignore
const MEMBERS = [
  'events', 'activities', 'config', 'od', 'timetable', 'stop',
  'events-periodic', 'activities-periodic', 'timetable-periodic',
  'timetabling/events-periodic', 'timetabling/activities-periodic', 'timetabling/timetable-periodic',
  'basis/config', 'basis/stop', 'basis/od',
] as const;

export const params = z.strictObject({
  path: inputFolder(MEMBERS).describe(
    'The file or folder. Files can also be named one by one, as in `{ folder: swiss, timetable: draft.csv }` or `{ folder: R1L1.txt, timetable: R1L1.tim }`.',
  ),
  format: z.enum(['pesplib', 'timpasslib', 'lintim']).optional().describe('Without it, the files tell.'),
  period: z
    .number()
    .positive()
    .max(1e7)
    .optional()
    .describe('The time after which the timetable repeats, in the unit of the files. Needed where they do not say.'),
  weights: z
    .record(z.string(), z.number().min(0).max(1e9))
    .default({})
    .describe(
      'One weight for all activities of a type, as in `{ drive: 1, wait: 1, change: 0 }`. Other types keep theirs.',
    ),
  change_penalty: z
    .number()
    .min(0)
    .optional()
    .describe('What a change counts beside its time, when passengers are routed. Without it, that of the Config file.'),
  encoding: readingSettings.encoding,
});

export type ReadParams = z.infer<typeof params>;
export type Format = NonNullable<ReadParams['format']>;
