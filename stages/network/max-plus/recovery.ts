// Recovery times are shortest paths over the buffers. Each search touches only the events within its limit.
import { Heap } from '../../../solvers/heap.js';
import { TOLERANCE } from '../problem.js';
import type { EventGraph } from './event-graph.js';

export type Visit = (event: number, recovery: number) => void;

/** Gives a search that visits each other event with a recovery time under the limit, the nearest first. */
export function recoverySearch(graph: EventGraph): (source: number, limit: number, visit: Visit) => void {
  const { nodes, first, to, buffer } = graph;
  const best = new Float64Array(nodes).fill(Infinity);
  const heap = new Heap<{ event: number; recovery: number }>((entry) => entry.recovery);
  return (source, limit, visit) => {
    const reached = [source];
    best[source] = 0;
    heap.push({ event: source, recovery: 0 });
    for (let entry; (entry = heap.pop());) {
      const { event, recovery } = entry;
      if (recovery > best[event]) continue;
      if (event !== source) visit(event, recovery);
      for (let arc = first[event]; arc < first[event + 1]; arc++) {
        const further = recovery + Math.max(0, buffer[arc]);
        if (further >= best[to[arc]] || further > limit - TOLERANCE) continue;
        reached.push(to[arc]);
        best[to[arc]] = further;
        heap.push({ event: to[arc], recovery: further });
      }
    }
    for (const event of reached) best[event] = Infinity;
  };
}
