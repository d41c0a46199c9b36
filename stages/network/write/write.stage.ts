import * as z from 'zod';
import { defineReport } from '../../../runner/stage.js';

const params = z.strictObject({
  format: z
    .enum(['pesplib', 'timpasslib', 'lintim', 'netzgrafik', 'csv'])
    .optional()
    .describe(
      'Without it, the format that the network came in. `csv` is a table for planners, and what a service intention gets.',
    ),
});

export type WriteParams = z.infer<typeof params>;

export const writeNetwork = defineReport({
  name: 'network.write',
  version: 1,
  about:
    'Writes a periodic timetable in the format that its network came in, or in another. ' +
    'It takes the last timetable among its `needs`, and gives each scenario a folder.',
  params,
  writesFolder: true,
  async render(context) {
    return (await import('./folder.js')).renderFolder(context);
  },
});
