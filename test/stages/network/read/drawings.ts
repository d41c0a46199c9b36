// Synthetic exports of the Netzgrafik-Editor.
export interface DrawnLine {
  name: string;
  /** One letter for each node. A small one is passed without a stop. */
  nodes: string;
  /** Departure, arrival, departure and so on, counting past the hour. */
  out: number[];
  /** Without it, the mirror image of `out`. */
  back?: number[] | 'none';
  frequency?: 15 | 30 | 60 | 120 | 'odd';
}

const FREQUENCIES = [15, 30, 60, 120, 'odd'];
const time = (minutes: number) => ({ time: minutes % 60, consecutiveTime: minutes, lock: false, warning: null });

/** A connection is a node and two ports. Section n has the ports 2n at its source and 2n + 1 at its target. */
export function drawing(lines: DrawnLine[], connections: [string, number, number][] = []): any {
  const nodes = [...'ABCDE'].map((letter, id) => ({
    id,
    betriebspunktName: letter,
    fullName: `${letter}berg`,
    positionX: 100 * id,
    positionY: 0,
    connectionTime: 3,
    perronkanten: 2,
    trainrunCategoryHaltezeiten: { HaltezeitA: { haltezeit: 2, no_halt: false } },
    transitions: [] as object[],
    connections: connections.filter(([node]) => node === letter).map(([, port1Id, port2Id]) => ({ port1Id, port2Id })),
  }));
  const trainrunSections: object[] = [];
  lines.forEach(({ nodes: way, out, back }, trainrunId) => {
    const returning = Array.isArray(back) ? back.toReversed() : out.map((minutes) => 480 - minutes);
    const ids = [...way.toUpperCase()].map((letter) => 'ABCDE'.indexOf(letter));
    for (let leg = 0; leg < way.length - 1; leg++) {
      const id = trainrunSections.length;
      if (leg > 0)
        nodes[ids[leg]].transitions.push({ port1Id: 2 * id - 1, port2Id: 2 * id, isNonStopTransit: way[leg] >= 'a' });
      trainrunSections.push({
        id,
        trainrunId,
        sourceNodeId: ids[leg],
        sourcePortId: 2 * id,
        targetNodeId: ids[leg + 1],
        targetPortId: 2 * id + 1,
        sourceDeparture: time(out[2 * leg]),
        targetArrival: time(out[2 * leg + 1]),
        targetDeparture: time(returning[2 * leg + 1]),
        sourceArrival: time(returning[2 * leg]),
        travelTime: { time: out[2 * leg + 1] - out[2 * leg], lock: true },
        ...(Array.isArray(back) && {
          backwardTravelTime: { time: returning[2 * leg] - returning[2 * leg + 1] },
          sourceSymmetry: false,
          targetSymmetry: false,
        }),
      });
    }
  });
  return {
    nodes,
    trainrunSections,
    trainruns: lines.map(({ name, frequency = 60, back }, id) => ({
      id,
      name,
      categoryId: 1,
      frequencyId: FREQUENCIES.indexOf(frequency),
      direction: back === 'none' ? 'one_way' : 'round_trip',
    })),
    metadata: {
      trainrunCategories: [
        { id: 1, shortName: 'IC', fachCategory: 'HaltezeitA', minimalTurnaroundTime: 8, sectionHeadway: 2 },
      ],
      trainrunFrequencies: FREQUENCIES.map((frequency, id) =>
        frequency === 'odd' ? { id, frequency: 120, offset: 60 } : { id, frequency, offset: 0 },
      ),
    },
    freeFloatingTexts: [{ id: 1, text: 'Synthetic' }],
  };
}

export const MIXED: DrawnLine[] = [
  { name: '1', nodes: 'AbCD', out: [64, 79, 79, 150, 153, 170], frequency: 'odd' },
  { name: '2', nodes: 'CE', out: [5, 14], frequency: 15 },
  { name: '3', nodes: 'ABC', out: [20, 36, 39, 50], back: [3, 16, 18, 35] },
  { name: '4', nodes: 'ED', out: [40, 52], back: 'none', frequency: 30 },
];
