import { defineTable, integer, nullable, number, text } from '../../../tables/schema.js';
import { legs } from '../schemas.js';

const points = defineTable(
  'The curve, from the highest profit to the highest robustness. No point beats another in both.',
  {
    point: integer('From 1.'),
    profit: number('The values of the accepted trains, less their penalties.'),
    robustness: number('The sum of the square roots of all buffers, each up to `max_buffer`.'),
    accepted: integer('The trains that run.'),
    status: text('`optimal` if it is proven that no timetable as robust earns more, and otherwise `feasible`.'),
    bound: number('No timetable as robust earns more than this, on the ways searched.'),
    knock_on_s: number('The delay that all trains together bring to their ends because of other trains, on average.'),
    knock_on_low_s: number('The lower end of its 95 % confidence interval.'),
    knock_on_high_s: number('The upper end.'),
    knock_on_per_train_s: number('That for each train, which running fewer trains lowers less.'),
    saved_s: nullable(number('The knock-on delay that it saves against point 1, on the same draws.')),
    saved_low_s: nullable(number('The lower end of its interval.')),
    saved_high_s: nullable(number('The upper end.')),
  },
);

const pointLegs = defineTable('The timetable of each point.', { point: integer('The point.'), ...legs.columns });

const tradeOffSummary = defineTable('The curve in one row.', {
  points: integer('How many points it has.'),
  proven: integer('How many of them are optimal.'),
  profit_range: number('The profit that its last point gives up.'),
  most_saved_s: number('The most knock-on delay that a point saves.'),
  assumption: text('The delays that were simulated.'),
});

export const tradeOffTables = { summary: tradeOffSummary, points, point_legs: pointLegs };
