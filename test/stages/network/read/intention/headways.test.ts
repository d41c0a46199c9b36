// Every timetable of two trains is judged twice: by the network's bounds, and by the intervals in which they hold a track.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { admits, combinations, range, read } from './support.js';

const PERIOD = 12;
const lines = ['line,every_min,one_way', `X,${PERIOD},yes`, `Y,${PERIOD},yes`];
const ROUTES = 'line,station,run_min,max_run_min,dwell_min,max_dwell_min';
type Interval = [number, number];

const shifted = ([from, to]: Interval) =>
  range(-4, 4).map((periods) => [from + periods * PERIOD, to + periods * PERIOD]);
const areApart = ([from, to]: Interval, other: Interval, gap: number) =>
  shifted(other).every(([start, end]) => start >= to + gap || end + gap <= from);
const keepOrder = ([from, to]: Interval, other: Interval, gap: number) =>
  shifted(other).every(
    ([start, end]) => (start >= from + gap && end >= to + gap) || (start <= from - gap && end <= to - gap),
  );

const bounds = (least: number, most: number, span: number) =>
  fc
    .tuple(fc.integer({ min: least, max: most }), fc.integer({ min: 0, max: span }))
    .map(([lower, more]): Interval => [lower, lower + more]);
const margin = fc.integer({ min: 1, max: 2 });
const check = (property: fc.IAsyncProperty<any>) => fc.assert(property, { seed: 7, numRuns: 12, endOnFailure: true });
const cases = (x: Interval, y: Interval) => combinations([range(...x), range(...y), range(0, PERIOD - 1)]);

test.each([
  ['short', 1, 3, 4],
  ['longer than the period', 11, 12, 3],
])('no train overtakes on a section, with runs that are %s', (_, least, most, span) =>
  check(
    fc.asyncProperty(bounds(least, most, span), bounds(least, most, span), margin, async (x, y, headway) => {
      const network = await read({
        lines,
        routes: [ROUTES, 'X,A', `X,B,${x}`, 'Y,A', `Y,B,${y}`],
        sections: ['from,to,tracks,headway_min', `A,B,2,${headway}`],
      });
      for (const [first, second, start] of cases(x, y)) {
        const times = {
          'X A–B 1 departs A': 0,
          'X A–B 1 arrives B': first,
          'Y A–B 1 departs A': start,
          'Y A–B 1 arrives B': start + second,
        };
        expect(admits(network, times), JSON.stringify(times)).toBe(
          keepOrder([0, first], [start, start + second], headway),
        );
      }
    }),
  ),
);

test('opposing trains never meet on a single track', () =>
  check(
    fc.asyncProperty(bounds(1, 3, 9), bounds(1, 3, 9), margin, async (x, y, crossing) => {
      const network = await read({
        lines,
        routes: [ROUTES, 'X,A', `X,B,${x}`, 'Y,B', `Y,A,${y}`],
        sections: ['from,to,tracks,crossing_min', `A,B,1,${crossing}`],
      });
      for (const [first, second, start] of cases(x, y)) {
        const times = {
          'X A–B 1 departs A': 0,
          'X A–B 1 arrives B': first,
          'Y B–A 1 departs B': start,
          'Y B–A 1 arrives A': start + second,
        };
        expect(admits(network, times), JSON.stringify(times)).toBe(
          areApart([0, first], [start, start + second], crossing),
        );
      }
    }),
  ));

test('a station track holds one train at a time, whether it stops or passes', () =>
  check(
    fc.asyncProperty(bounds(0, 2, 8), fc.oneof(bounds(0, 2, 8), bounds(0, 0, 0)), margin, async (x, y, headway) => {
      const network = await read({
        lines,
        routes: [ROUTES, 'X,A', `X,B,1,,${x}`, 'X,C,1', 'Y,A', `Y,B,1,,${y}`, 'Y,C,1'],
        stations: ['station,tracks,headway_min', 'A', `B,1,${headway}`, 'C'],
      });
      const call = (line: string, arrival: number, departure: number) => ({
        [`${line} A–C 1 departs A`]: arrival - 1,
        [`${line} A–C 1 arrives B`]: arrival,
        [`${line} A–C 1 passes B`]: arrival,
        [`${line} A–C 1 departs B`]: departure,
        [`${line} A–C 1 arrives C`]: departure + 1,
      });
      for (const [first, second, start] of cases(x, y)) {
        const times = { ...call('X', 0, first), ...call('Y', start, start + second) };
        expect(admits(network, times), JSON.stringify(times)).toBe(
          areApart([0, first], [start, start + second], headway),
        );
      }
    }),
  ));

test.each([1, 2])('trains cross between two single-track sections only with a loop: %i tracks', async (tracks) => {
  const network = await read({
    lines: lines.slice(0, 2).map((line) => line.replace('yes', 'no')),
    routes: [ROUTES, 'X,A', 'X,B,2,,1,4', 'X,C,1'],
    stations: ['station,tracks,headway_min', 'A', `B,${tracks},1`, 'C'],
    sections: ['from,to,tracks', 'A,B,1', 'B,C,1'],
  });
  let crossings = 0;
  for (const [out, back, start] of cases([1, 4], [1, 4])) {
    const labels = [
      'A–C 1 departs A',
      'A–C 1 arrives B',
      'A–C 1 departs B',
      'A–C 1 arrives C',
      'C–A 1 departs C',
      'C–A 1 arrives B',
      'C–A 1 departs B',
      'C–A 1 arrives A',
    ];
    const at = [0, 2, 2 + out, 3 + out, start, start + 1, start + 1 + back, start + 3 + back];
    const neverMeet = areApart([at[0], at[3]], [at[4], at[7]], 1);
    const sectionsAreFree = areApart([at[0], at[1]], [at[6], at[7]], 1) && areApart([at[2], at[3]], [at[4], at[5]], 1);
    const isAdmitted = admits(network, Object.fromEntries(labels.map((label, event) => [`X ${label}`, at[event]])));
    expect(isAdmitted, String(at)).toBe(tracks === 1 ? neverMeet : sectionsAreFree);
    if (isAdmitted && !neverMeet) crossings++;
  }
  expect(crossings > 0).toBe(tracks === 2);
});

test('two trains that cannot share a track are sent to different ones', async () => {
  const plan = (track: string) => ({
    lines,
    routes: ['line,station,run_min,dwell_min,track', 'X,A', 'X,B,1,6,1', 'X,C,1', 'Y,A', `Y,B,1,6,${track}`, 'Y,C,1'],
    stations: ['station,tracks', 'A', 'B,2', 'C'],
  });
  const network = await read(plan('1 2'));
  expect(admits(network, {})).toBe(true);
  const occupations = network.problem.occupations.map((occupation) => ({ ...occupation, tracks: ['1'] }));
  expect(admits({ ...network, problem: { ...network.problem, occupations } }, { 'X A–C 1 departs A': 0 })).toBe(false);
  expect((await read(plan('2'))).ofType('headway')).toEqual([]);
  await expect(read(plan('1'))).rejects.toThrow(/stations.csv:3: .* need one track of B for 16 minutes/);
});
