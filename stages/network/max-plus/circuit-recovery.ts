// For each event, the least buffer on a way that leads back to it in a later period.
import { Heap } from '../../../solvers/heap.js';
import { TOLERANCE } from '../problem.js';
import type { EventGraph } from './event-graph.js';

/** How many periods a way is known to be ahead, where some arcs lead back into an earlier one. */
const MOST_AHEAD = 8;
const UNSEEN = -(2 ** 31);

/** Numbers the strongly connected components (Tarjan 1972), without recursion. */
function componentsOf({ nodes, first, to }: EventGraph): Int32Array {
  const component = new Int32Array(nodes).fill(-1);
  const [index, low, next] = [new Int32Array(nodes), new Int32Array(nodes), first.slice()];
  const open: number[] = [];
  let seen = 0;
  for (let root = 0; root < nodes; root++) {
    for (const path = index[root] ? [] : [root]; path.length;) {
      const event = path.at(-1)!;
      if (!index[event]) {
        index[event] = low[event] = ++seen;
        open.push(event);
      }
      if (next[event] === first[event + 1]) {
        path.pop();
        while (low[event] === index[event] && component[event] < 0) component[open.pop()!] = event;
      } else if (!index[to[next[event]]]) path.push(to[next[event]]);
      else {
        const head = to[next[event]++];
        if (component[head] < 0) low[event] = Math.min(low[event], low[head]);
      }
    }
  }
  return component;
}

/**
 * Infinity from the limit on. A circuit within one period does not count, so the search also follows how many periods
 * it is ahead, and takes an event again if it gets there further ahead than before.
 */
export function circuitRecoveries(graph: EventGraph, limit: number): Float64Array {
  const { nodes, first, to, transit, buffer } = graph;
  const component = componentsOf(graph);
  const mostAhead = transit.every((periods) => periods >= 0) ? 1 : MOST_AHEAD;
  const furthest = new Int32Array(nodes).fill(UNSEEN);
  return Float64Array.from({ length: nodes }, (_, source) => {
    const heap = new Heap<{ event: number; ahead: number; recovery: number }>((entry) => entry.recovery);
    const reached: number[] = [];
    let [best, bound] = [Infinity, limit - TOLERANCE];
    heap.push({ event: source, ahead: 0, recovery: 0 });
    for (let entry; (entry = heap.pop()) && entry.recovery < bound;) {
      const { event } = entry;
      if (entry.ahead <= furthest[event]) continue;
      furthest[event] = entry.ahead;
      reached.push(event);
      for (let arc = first[event]; arc < first[event + 1]; arc++) {
        const ahead = Math.min(mostAhead, entry.ahead + transit[arc]);
        const recovery = entry.recovery + Math.max(0, buffer[arc]);
        if (recovery >= bound || ahead <= furthest[to[arc]] || component[to[arc]] !== component[source]) continue;
        if (to[arc] === source) best = bound = recovery;
        else heap.push({ event: to[arc], ahead, recovery });
      }
    }
    for (const event of reached) furthest[event] = UNSEEN;
    return best;
  });
}
