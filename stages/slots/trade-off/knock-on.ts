// Plays an allocation with trains that start late. They keep their order and their headways on every track.
import { trackGroups, kindOf } from '../problem.js';
import type { Allocation, Problem, Request, Route } from '../problem.js';

/** By leg: the planned stay before it, less the least. A late train makes that up. */
function spareDwells({ tracks, stations }: Problem, { calls, type }: Request, route: Route): number[] {
  let next = 1;
  return route.map(({ track, departure }, at) => {
    if (at === 0) return 0;
    const [{ from, fromSide }, before] = [tracks[track], route[at - 1]];
    const minDwell = calls[next].station === from ? calls[next++].minDwell : 0;
    const turnaround = fromSide === tracks[before.track].toSide ? stations[from].turnaround[type] : 0;
    return departure - before.arrival - Math.max(minDwell, turnaround);
  });
}

/** By draw: the delay that all trains have at their ends beyond what they would have alone. All times are in steps. */
export function knockOnOf(
  problem: Problem,
  allocation: Allocation,
  startDelays: readonly Float64Array[],
): Float64Array {
  const draws = startDelays[0]?.length ?? 0;
  const groupOf = trackGroups(problem);
  const departures = allocation
    .flatMap((route = [], request) => {
      const spare = spareDwells(problem, problem.requests[request], route);
      const kind = (track: number): number => kindOf(problem, track, problem.requests[request].type);
      return route.map(({ track, departure }, leg) => ({
        request,
        track,
        kind: kind(track),
        time: departure,
        spare: spare[leg],
      }));
    })
    .sort((a, b) => a.time - b.time || a.kind - b.kind);
  const [delays, alone] = [0, 0].map(() => startDelays.map((own) => own.slice()));
  // By group and kind, when the last such train really left. Those before it left no later.
  const lastLeft = problem.tracks.map(() => new Map<number, Float64Array>());
  for (const { request, track, kind, time, spare } of departures) {
    const [delay, own, left] = [delays[request], alone[request], lastLeft[groupOf[track]]];
    for (let draw = 0; draw < draws; draw++)
      [delay[draw], own[draw]] = [Math.max(0, delay[draw] - spare), Math.max(0, own[draw] - spare)];
    for (const [earlier, times] of left) {
      const headway = problem.headways[earlier].get(kind);
      if (headway)
        for (let draw = 0; draw < draws; draw++) delay[draw] = Math.max(delay[draw], times[draw] + headway - time);
    }
    const before = left.get(kind);
    left.set(
      kind,
      delay.map((late, draw) => Math.max(time + late, before?.[draw] ?? -Infinity)),
    );
  }
  return Float64Array.from({ length: draws }, (_, draw) =>
    delays.reduce((sum, delay, request) => sum + delay[draw] - alone[request][draw], 0),
  );
}
