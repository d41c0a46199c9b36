import { defineTable, integer, nullable, number, text } from '../../../tables/schema.js';
import type { Column } from '../../../tables/schema.js';

export const measure = (about: string): Column<'number', true> => nullable(number(about));

/** Empty without a timetable. */
const delayColumns = {
  mean_delay: measure('The mean delay of the measured arrivals.'),
  mean_delay_low: measure('The lower end of its 95 % confidence interval.'),
  mean_delay_high: measure('The upper end.'),
  punctual_share: measure('The share of them that is punctual.'),
  punctual_low: measure('The lower end of its interval.'),
  punctual_high: measure('The upper end.'),
};

export const comparisonColumns = {
  ...delayColumns,
  mean_delay_before: measure('The mean delay of the timetable compared with, on the same draws.'),
  punctual_share_before: measure('Its share of punctual arrivals.'),
  gain: measure('The share of its mean delay that is saved.'),
  gain_low: measure('The lower end of its interval.'),
  gain_high: measure('The upper end.'),
};

export const simulationSummary = defineTable('The whole network, in one row. `before` is the `reference`.', {
  ...comparisonColumns,
  draws: integer('The periods measured.'),
});

const stationDelays = defineTable('By measured station, the worst first.', {
  station: text('The station.'),
  ...comparisonColumns,
});

const lineDelays = defineTable('By line, the worst first.', { line: text('The line.'), ...comparisonColumns });

const arrivalDelays = defineTable('By measured arrival.', {
  event: integer('The event.'),
  label: text('Its name.'),
  mean_delay: number('Its mean delay.'),
  punctual_share: number('How often it is punctual.'),
});

const dayDelays = defineTable(
  'By day. With one seed and the same `periods_per_day`, two scenarios can be compared day by day.',
  {
    day: integer('From 1.'),
    mean_delay: number('The mean delay.'),
    punctual_share: number('The share of punctual arrivals.'),
  },
);

const periodDelays = defineTable('By period of the day.', {
  period: integer('From 1.'),
  mean_delay: number('The mean delay over all days.'),
});

export const simulationTables = {
  summary: simulationSummary,
  stations: stationDelays,
  lines: lineDelays,
  arrivals: arrivalDelays,
  days: dayDelays,
  periods: periodDelays,
};
