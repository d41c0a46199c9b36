import { wrap } from '../problem.js';
import type { Problem, Timetable } from '../problem.js';
import { gridOf } from './grid.js';
import type { Grid, Placement } from './grid.js';
import { reduce } from './reduction.js';

/** The timetables that lie whole steps from a given one. */
export interface Space {
  readonly whole: Grid;
  /** Reduced. Placements are on this one. */
  readonly grid: Grid;
  /** The given timetable, if that keeps its fixed distances. */
  readonly start: Placement;
  timetableAt(placement: Placement): Timetable;
}

export function spaceAround(problem: Problem, base: Timetable, steps: number): Space {
  const { period, eventCount } = problem;
  const whole = gridOf(problem, base.time, steps);
  const { grid, expand } = reduce(whole);
  return {
    whole,
    grid,
    start: { shift: new Int32Array(grid.nodes), track: base.track },
    timetableAt(placement) {
      const { shift, track } = expand(placement);
      const time = base.time.map((from, event) =>
        Number(wrap(from + (shift[event + 1] * period) / steps, period).toFixed(9)),
      );
      return { time, flexibility: new Float64Array(eventCount), track };
    },
  };
}
