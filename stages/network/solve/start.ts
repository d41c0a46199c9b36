// A first valid timetable, or the reason that there is none.
import type { Problem, Timetable } from '../problem.js';
import { verify } from '../verify.js';
import { anneal, sweepWork } from './annealing.js';
import { firstGuess } from './first-guess.js';
import { exactSteps, searchSteps } from './grid.js';
import type { Budget, Clash } from './satisfy.js';
import { spaceAround } from './space.js';

export interface Start {
  /** The attempt that breaks the fewest bounds, unless the status is `feasible`. */
  readonly timetable: Timetable;
  readonly status: 'feasible' | 'infeasible' | 'unknown';
  readonly clashes: readonly Clash[];
}

/** Four hours in seconds. */
const MOST_EXACT_STEPS = 14_400;
const STEPS_IF_INEXACT = 1440;
const SWEEPS = 60;

/** A short, cool annealing is enough for most networks. What it leaves broken, the SAT solver mends or proves hopeless. */
export async function findStart(problem: Problem, seed: number, budget: Budget): Promise<Start> {
  const near = spaceAround(problem, firstGuess(problem), searchSteps(problem));
  const work = SWEEPS * sweepWork(near.grid);
  const tried = anneal({ grid: near.grid, start: near.start, seed, name: 'start', heat: 0.05, work, ...budget });
  const attempt = near.timetableAt(tried.placement);
  if (verify(problem, attempt).isValid) return { timetable: attempt, status: 'feasible', clashes: [] };

  const { findClashes, satisfy } = await import('./satisfy.js');
  const steps = exactSteps(problem, MOST_EXACT_STEPS);
  const space = spaceAround(problem, attempt, steps ?? STEPS_IF_INEXACT);
  const answer = await satisfy(space.grid, attempt.track, budget);
  if (typeof answer !== 'string') return { timetable: space.timetableAt(answer), status: 'feasible', clashes: [] };
  if (answer === 'unknown' || !steps) return { timetable: attempt, status: 'unknown', clashes: [] };
  return { timetable: attempt, status: 'infeasible', clashes: await findClashes(space.whole, attempt.track, budget) };
}
