// Which activities pass delay on.
import { TOLERANCE } from '../problem.js';
import type { NetworkTables } from '../problem.js';
import type { Carriers } from './event-graph.js';

const PHYSICAL_TYPES = ['drive', 'wait', 'turnaround', 'headway'];

/**
 * The activities of the given types. Without any, those that a train cannot escape, and the connections that the
 * timetable has to keep. A change whose bounds allow every time only counts passengers, and no train waits for it.
 */
export function carriersOf({ network, activities }: NetworkTables, types?: readonly string[]): Carriers {
  const type = activities.cells('type');
  const [lower, upper] = [activities.numbers('lower'), activities.numbers('upper')];
  const period = network.numbers('period')[0];
  // Files in whole units write "any time" as a span of one unit under the period.
  const isKept = (at: number): boolean => upper[at] - lower[at] < period - 1 - TOLERANCE;
  const byDefault = (at: number): boolean => PHYSICAL_TYPES.includes(type[at]) || (type[at] !== 'sync' && isKept(at));
  return {
    include: types ? (at): boolean => types.includes(type[at]) : byDefault,
    isHeadway: (at) => type[at] === 'headway',
  };
}
