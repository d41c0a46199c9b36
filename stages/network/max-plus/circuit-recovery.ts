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

/** The most steps that searches without a limit can take. Each stays within its component. */
export function circuitWork(graph: EventGraph): number {
  const component = componentsOf(graph);
  const size = new Int32Array(graph.nodes);
  for (const own of component) size[own]++;
  return graph.from.reduce((sum, event) => sum + size[component[event]], 0);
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
  // Two slots for each event hold the last way queued that is not yet ahead, and the last that is.
  const [queuedAhead, queuedRecovery] = [new Int32Array(2 * nodes).fill(UNSEEN), new Float64Array(2 * nodes)];
  const isBeaten = (slot: number, ahead: number, recovery: number): boolean =>
    ahead <= queuedAhead[slot] && recovery >= queuedRecovery[slot];
  return Float64Array.from({ length: nodes }, (_, source) => {
    const heap = new Heap<{ event: number; ahead: number; recovery: number }>((entry) => entry.recovery);
    const reached = [source];
    let [best, bound] = [Infinity, limit - TOLERANCE];
    heap.push({ event: source, ahead: 0, recovery: 0 });
    for (let entry; (entry = heap.pop()) && entry.recovery < bound;) {
      const { event } = entry;
      if (entry.ahead <= furthest[event]) continue;
      furthest[event] = entry.ahead;
      for (let arc = first[event]; arc < first[event + 1]; arc++) {
        const head = to[arc];
        const ahead = Math.min(mostAhead, entry.ahead + transit[arc]);
        const recovery = entry.recovery + Math.max(0, buffer[arc]);
        if (recovery >= bound || ahead <= furthest[head] || component[head] !== component[source]) continue;
        if (head === source) best = bound = recovery;
        else if (!isBeaten(2 * head, ahead, recovery) && !isBeaten(2 * head + 1, ahead, recovery)) {
          const slot = 2 * head + Number(ahead > 0);
          queuedAhead[slot] = ahead;
          queuedRecovery[slot] = recovery;
          reached.push(head);
          heap.push({ event: head, ahead, recovery });
        }
      }
    }
    for (const event of reached) furthest[event] = queuedAhead[2 * event] = queuedAhead[2 * event + 1] = UNSEEN;
    return best;
  });
}
