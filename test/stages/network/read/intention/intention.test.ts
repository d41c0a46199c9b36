import { expect, test } from 'vitest';
import { toWorkbook } from '../../../../../tables/workbook.js';
import { runStage } from '../../../../support/run-stage.js';
import { read } from './support.js';

const ROUTES = 'line,station,run_min,max_run_min,back_run_min,dwell_min';
const plan = {
  lines: ['Line;Per hour', 'S1;2', 'IC;0,5'],
  routes: [ROUTES, 'S1,A', 'S1,B,3,4,5,1', 'S1,C,2', 'IC,A', 'IC,B,2', 'IC,C,2'],
  stations: ['station,tracks', 'A', 'B,2', 'C'],
  sections: ['from,to,tracks', 'A,B,2', 'B,C,2'],
};
const CONNECTIONS = 'station,from_line,to_line,towards,min,max';

test('lines run both ways, as often as the common period needs', async () => {
  const { problem, events, ofType } = await read(plan);
  expect(problem.period).toBe(120);
  expect(new Set(events.flatMap(({ train }) => train ?? [])).size).toBe(10);
  expect(events.find(({ label }) => label === 'IC C–A 1 passes B')).toMatchObject({ is_stop: false, station: 'B' });
  expect(ofType('drive').find(({ to }) => to === 'S1 C–A 4 arrives A')).toMatchObject({
    lower: 5,
    upper: 6,
    place: 'A–B',
  });
});

test('double track is one track for each direction, until one is closed', async () => {
  const onSection = ({ ofType }: Awaited<ReturnType<typeof read>>) =>
    ofType('headway').filter(({ place }) => place === 'B–C');
  const regular = await read(plan);
  const closed = await read(plan, { works: [{ between: ['C', 'B'], close_track: 2 }] });
  const free = await read({ ...plan, sections: ['from,to,tracks,by_direction', 'A,B,2', 'B,C,2,no'] });
  expect([regular, closed, free].map((network) => onSection(network).length)).toEqual([40, 90, 90]);
  expect([regular, closed, free].map((network) => onSection(network).some((row) => row.from_occupation))).toEqual([
    false,
    false,
    true,
  ]);
  expect(closed.events).toEqual(regular.events);
});

test('closing a station track leaves no choice there', async () => {
  const { ran } = await read(plan, { works: [{ station: 'B', close_track: 1 }] });
  const tracks = (await ran.rows('occupations')).filter(({ place }) => place === 'B').map(({ track }) => track);
  expect(tracks).toEqual(Array(10).fill('2'));
});

test('a slow section adds the same to both bounds', async () => {
  const { ofType } = await read(plan, { works: [{ between: ['A', 'B'], factor: 1.25, add_min: 1 }] });
  const into = (label: string) => ofType('drive').find(({ to }) => to === label);
  expect(into('S1 A–C 1 arrives B')).toMatchObject({ lower: 4.8, upper: 5.8 });
  expect(into('S1 C–A 1 arrives A')).toMatchObject({ lower: 7.3, upper: 8.3 });
  expect(into('S1 A–C 1 arrives C')).toMatchObject({ lower: 2, upper: 2 });
});

test.each<[Record<string, string[]>, object, RegExp]>([
  [{ lines: ['line,every_min', 'S1,30', 'IC'] }, {}, /lines.csv:3: the line has no frequency/],
  [{ lines: ['line,every_min', 'S1,59', 'IC,61'] }, {}, /lines.csv:3: .* only after 3599 minutes/],
  [{ routes: [...plan.routes, 'S 1,A,2'] }, {}, /routes.csv:8: .* Did you mean "S1"/],
  [{ routes: [...plan.routes, 'IC,D,2'] }, {}, /routes.csv:8: "D" is not among the stations/],
  [{ routes: [...plan.routes, 'IC,A,2'] }, {}, /routes.csv:8: .* each point that it passes \(B\)/],
  [{ routes: [...plan.routes, 'IC,B,3,2'] }, {}, /routes.csv:8: "max_run_min" is 2/],
  [{ routes: [...plan.routes, 'IC,B,-3'] }, {}, /routes.csv:8: "run_min" is -3/],
  [{ connections: [CONNECTIONS, 'B,IC,S1,C,2,5'] }, {}, /connections.csv:2: IC does not stop at B/],
  [{ connections: [CONNECTIONS, 'C,IC,S1,C,2,5'] }, {}, /connections.csv:2: S1 does not leave C towards C/],
  [{ turnarounds: ['line,station,min', 'S1,B,5'] }, {}, /turnarounds.csv:2: S1 does not end at "B"/],
  [{}, { period: 60 }, /repeat after 120 minutes/],
  [{}, { works: [{ station: 'B', close_track: [1, 2] }] }, /closes every track of B/],
  [{}, { works: [{ station: 'B', close_track: 3 }] }, /Its tracks are 1 and 2/],
  [{}, { works: [{ between: ['A', 'C'], add_min: 1 }] }, /A–C, which is no section/],
])('a fault is named: %j %j', (tables, params, message) =>
  expect(read({ ...plan, ...tables }, params)).rejects.toThrow(message),
);

test.each([[[]], [[{ between: ['Flums', 'Mels'], add_min: 1.5 }]]])(
  'Kerenzerberg has a timetable in which no two trains hold the single track: %j',
  async (works) => {
    const network = await runStage('network.read', { path: 'data/kerenzerberg', works });
    const solved = await runStage('network.solve', { effort: 0.1, chains: 1 }, { needs: { network } });
    const timeOf = new Map((await solved.rows('times')).map(({ event, time }) => [event, time]));
    expect(timeOf.size).toBe((await network.rows('events')).length);
    const stays = (await network.rows('occupations'))
      .filter(({ place }) => place === 'Mühlehorn–Tiefenwinkel')
      .map(({ from_event, to_event }) => [timeOf.get(from_event), timeOf.get(to_event)])
      .sort((a, b) => a[0] - b[0]);
    expect(stays).toHaveLength(14);
    const after = (from: number, to: number) => (to - from + 120) % 120;
    stays.forEach(([entry, exit], at) =>
      expect(after(entry, exit)).toBeLessThanOrEqual(after(entry, stays[(at + 1) % 14][0])),
    );
  },
  60_000,
);

test('a workbook with a sheet for each table gives the same network', async () => {
  const sheets = Object.entries(plan).map(([name, lines]) => {
    const [columns, ...rows] = lines.map((line) => line.split(name === 'lines' ? ';' : ','));
    return { name: name.toUpperCase(), columns, rows };
  });
  const files = { 'plan.xlsx': await toWorkbook(sheets) };
  const ran = await runStage('network.read', { path: 'plan.xlsx' }, { files });
  expect(await ran.rows('activities')).toEqual(await (await read(plan)).ran.rows('activities'));
  expect(ran.notes.join()).toContain('no table for turnarounds, connections and separations');
});
