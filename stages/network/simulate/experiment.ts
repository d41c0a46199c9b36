// A timetable made ready to be played: its links, its disturbances, and where delay is measured.
import { Random } from '../../../solvers/random.js';
import { carriersOf } from '../max-plus/carriers.js';
import { graphOfTimetable } from '../max-plus/event-graph.js';
import type { Problem, Timetable, TimetableTables } from '../problem.js';
import { operationOf } from './operation.js';
import type { Operation } from './operation.js';
import type { ExperimentSettings } from './settings.js';

export interface Experiment {
  readonly operation: Operation;
  /** By event: its share in the mean delay. They sum to 1. */
  readonly weight: Float64Array;
  /** The periods at the start of a day that only fill the network with delayed trains, and are not measured. */
  readonly warmUp: number;
  /** The measured periods of a day. */
  readonly periods: number;
  /** The largest punctual delay. */
  readonly punctual: number;
  /** Gives one day after another, as `playDay` takes them. Each purpose has its own independent stream. */
  days(purpose: 'optimise' | 'evaluate'): () => Float32Array;
}

export function experimentOf(
  tables: TimetableTables,
  problem: Problem,
  timetable: Timetable,
  settings: ExperimentSettings,
): Experiment {
  const [type, kind, labels] = [
    tables.activities.cells('type'),
    tables.events.cells('kind'),
    tables.events.cells('label'),
  ];
  const graph = graphOfTimetable(problem, timetable, carriersOf(tables, settings.activities));
  const disturbed = [...type.keys()].filter((at) => type[at] === 'drive');
  const columnOf = new Int32Array(type.length).fill(-1);
  disturbed.forEach((at, column) => (columnOf[at] = column));
  const arrivals = kind.filter((own) => own === 'arrival').length;
  const [warmUp, periods] = [2, settings.periods_per_day];
  return {
    operation: operationOf(
      graph,
      columnOf,
      Uint8Array.from(kind, (own) => Number(own !== null)),
      labels,
    ),
    weight: Float64Array.from(kind, (own) => (own === 'arrival' ? 1 / arrivals : 0)),
    warmUp,
    periods,
    punctual: settings.punctual ?? (tables.network.cells('time_unit')[0] === 's' ? 180 : 3),
    days(purpose) {
      const streams = disturbed.map(
        (at) => new Random(settings.seed, purpose, labels[problem.from[at]], labels[problem.to[at]]),
      );
      const means = disturbed.map((at) => settings.disturbances.share * problem.lower[at]);
      return () =>
        new Float32Array((warmUp + periods) * means.length).map(
          (_, cell) => -means[cell % means.length] * Math.log(streams[cell % means.length].next()),
        );
    },
  };
}
