import { boolean, defineTable, integer, nullable, number, text } from '../../../tables/schema.js';

export const solveSummary = defineTable('The result, in one row. Without a timetable, its measures are empty.', {
  status: text('`optimal` or `infeasible` with a proof, `feasible` for a valid timetable without one, or `unknown`.'),
  weighted_slack: nullable(
    number('The sum of each weight times the time by which its activity passes its lower bound.'),
  ),
  travel_time: nullable(number('The sum of each weight times its duration.')),
  shift_cost: nullable(number('`shift_weight` times the sum of all shifts from `reference`.')),
  moved_events: nullable(integer('The events whose time is not that of `reference`.')),
  largest_shift: nullable(number('The furthest that one of them has moved.')),
  bound: nullable(number('No timetable has less weighted slack plus shift cost. Empty if no MIP was solved.')),
  gap: nullable(number('The share of the result by which it lies above the bound.')),
  clashes: integer('How many sets of clashing requirements were found.'),
  hit_time_limit: boolean('The clock ended or hastened the search, so another run may give another result.'),
});

export const durations = defineTable('How long each activity that binds lasts in the timetable.', {
  activity: integer('The activity.'),
  duration: number('Its duration.'),
  slack: number('By how much that passes its lower bound.'),
});

export const clashes = defineTable('Without a timetable: the requirements that are in the way.', {
  clash: integer('The rows with the same number belong together. No requirement is in two.'),
  kind: text(
    '`minimal`: they cannot all be kept, and without any one the others can. `proven`: they cannot all be kept. ' +
      '`attempt`: the best attempt broke them, which proves nothing.',
  ),
  activity: nullable(integer('The activity. Empty for a fixed time.')),
  type: text("The activity's type, or `fixed`."),
  from_label: nullable(text('The earlier event. Empty for a fixed time.')),
  to_label: text('The later event, or the fixed one.'),
  lower: number('The least duration, or the earliest time.'),
  upper: number('The longest duration, or the latest time.'),
  place: nullable(text('The station or section.')),
});

export const solveTables = { summary: solveSummary, durations, clashes };
