// Both timetables on the same fresh draws.
import { estimateRobustness } from '../../../tables/estimates.js';
import type { NewRow } from '../../../tables/table.js';
import { TOLERANCE } from '../problem.js';
import type { Experiment } from '../simulate/experiment.js';
import { playDay, shifted } from '../simulate/operation.js';
import type { supplementSummary } from './schemas.js';

export function measureGain(
  experiment: Experiment,
  shift: Float64Array,
  days: number,
): Partial<NewRow<typeof supplementSummary>> {
  const { operation, weight, warmUp, periods, punctual } = experiment;
  const events = weight.length;
  const [delay, cause] = [new Float64Array((warmUp + periods) * events), new Int32Array((warmUp + periods) * events)];
  const [before, after] = [operation, shifted(operation, shift)].map((own) => ({
    own,
    delays: new Float64Array(days),
    late: 0,
  }));
  const nextDay = experiment.days('evaluate');
  for (let day = 0; day < days; day++) {
    const disturbances = nextDay();
    for (const side of [before, after]) {
      playDay(side.own, disturbances, delay, cause);
      for (let cell = warmUp * events; cell < delay.length; cell++) {
        if (!(delay[cell] > 0)) continue;
        side.delays[day] += (weight[cell % events] * delay[cell]) / periods;
        if (delay[cell] > punctual + TOLERANCE) side.late += weight[cell % events] / (periods * days);
      }
    }
  }
  const meanOf = (delays: Float64Array): number => delays.reduce((sum, own) => sum + own) / days;
  const ratio = estimateRobustness(after.delays, before.delays);
  return {
    ...(ratio && { gain: ratio.mean - 1, gain_low: ratio.low - 1, gain_high: ratio.high - 1 }),
    mean_delay: meanOf(after.delays),
    mean_delay_before: meanOf(before.delays),
    punctual_share: 1 - after.late,
    punctual_share_before: 1 - before.late,
  };
}
