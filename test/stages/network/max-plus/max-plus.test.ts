import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needData } from '../../../support/needs.js';
import { runStage } from '../../../support/run-stage.js';
import { runRouting, safeStations } from '../../station/plain-safety.js';
import { read } from '../read/intention/support.js';
import { SHUTTLE, networkFiles } from './example.js';

async function analysed(needs: Record<string, any>, params = {}) {
  const ran = await runStage('network.max-plus', params, { needs });
  return { ...ran, summary: (await ran.rows('summary'))[0] };
}

async function analyse(changes: Partial<typeof SHUTTLE>, params = {}) {
  const { events, activities, times } = { ...SHUTTLE, ...changes };
  const files = networkFiles(events, activities, times);
  return analysed({ network: await runStage('network.read', { path: 'net' }, { files }) }, params);
}

test('a shuttle has the figures that its four buffers give', async () => {
  const { summary, rows } = await analyse({}, { delays: [{ event: 1, delay: 12 }] });
  expect(summary).toMatchObject({ status: 'stable', cycle_time: 50, period_margin: 10, activity_margin: 2.5 });
  expect(summary).toMatchObject({ delay_impact: 7, spread_events: 5, spread_delay: 32, settling_time: 82 });
  expect((await rows('circuit')).map((row) => [row.station, row.type, row.buffer])).toEqual([
    ['A', 'turnaround', 7],
    ['A', 'drive', 1],
    ['B', 'turnaround', 2],
    ['B', 'drive', 0],
  ]);
  expect((await rows('impacts')).map((row) => row.circuit_recovery)).toEqual([10, 10, 10, 10]);
  expect((await rows('spread')).map((row) => `${row.time}+${row.delay}`).join(' ')).toBe(
    '20+12 41+11 48+9 68+9 80+2 101+1',
  );
  const fromFirst = (await rows('recovery')).filter((row) => row.from_event === 1);
  expect(fromFirst.map((row) => row.recovery_time)).toEqual([1, 3, 3]);
});

test('circuit recoveries end at their limit, which a large network lowers', async () => {
  const size = 7200;
  const ring = {
    events: Array.from({ length: size }, (_, at) => `departure; A; ${at}; >`),
    activities: Array.from({ length: size }, (_, at) => `drive; ${at + 1}; ${((at + 1) % size) + 1}; 1; 30`),
    times: Array.from({ length: size }, (_, at) => (30 * at) % 60),
  };
  expect((await analyse(ring)).notes.join()).toContain('only circuit recoveries under 15');
  const [first] = await (await analyse({}, { circuit_limit: 10 })).rows('impacts');
  expect(first.circuit_recovery).toBeNull();
});

test('a headway binds both ways', async () => {
  const { summary, rows } = await analyse({ activities: ['headway; 1; 2; 4; 55'] });
  expect(summary.cycle_time).toBe(9);
  expect((await rows('links')).map((row) => row.buffer)).toEqual([17, 34]);
});

test('a sync and a change that allows any time pass delay on only when asked', async () => {
  const activities = ['sync; 1; 2; 21; 21', 'change; 2; 3; 7; 66', 'change; 3; 4; 19; 25'];
  const types = async (params: object) =>
    (await (await analyse({ activities }, params)).rows('links')).map((row) => row.activity);
  expect(await types({})).toEqual([3]);
  expect(await types({ activities: ['sync', 'change', 'wait'] })).toEqual([1, 2, 3]);
  expect((await analyse({ activities })).summary).toMatchObject({
    status: 'no circuit',
    cycle_time: null,
    delay_impact: 2,
  });
});

test('a run that is planned too short is not read as one that takes a period more', async () => {
  const activities = SHUTTLE.activities.with(0, 'drive; 1; 2; 33; 35');
  const { summary, notes } = await analyse({ activities });
  expect(summary).toMatchObject({ status: 'unstable', cycle_time: 63, period_margin: -3, negative_buffers: 1 });
  expect(notes.join()).toContain('less than their least time');
});

test('trains at the same time keep one order, whichever way their headways are written', async () => {
  const activities = ['headway; 1; 2; 3; 57', 'headway; 2; 3; 3; 57', 'headway; 3; 1; 3; 57'];
  expect((await analyse({ activities, times: [5, 5, 5, 5] })).summary).toMatchObject({
    cycle_time: 9,
    negative_buffers: 3,
  });
});

test('events that wait for each other are a deadlock, unless they take no time', async () => {
  const locked = (least: number) =>
    analyse({ activities: [`wait; 1; 2; ${least}; 2`, 'wait; 2; 1; 0; 2'], times: [5, 5, 5, 5] });
  expect((await locked(1)).summary).toMatchObject({ status: 'deadlock', cycle_time: null });
  expect(await (await locked(1)).rows('circuit')).toHaveLength(2);
  expect((await locked(0)).summary).toMatchObject({ status: 'no circuit', delay_impact: 6, settling_time: 3 });
});

test('a delay on a circuit without buffer never settles', async () => {
  const { summary, notes } = await analyse({ activities: ['turnaround; 1; 1; 60; 60'] }, { periods: 5 });
  expect(summary).toMatchObject({ status: 'critical', spread_events: 4, settling_time: null });
  expect(notes.join()).toContain('not died out after 5 periods');
});

test('a network without a timetable is a finding', async () => {
  expect((await analyse({ times: undefined })).summary).toMatchObject({ status: 'no timetable', delay_impact: null });
});

test('events go by label too, and wrong names are refused with a remedy', async () => {
  const [{ label }] = await (await analyse({})).rows('impacts');
  expect((await (await analyse({}, { delays: [{ event: label }] })).rows('spread'))[0]).toMatchObject({
    label,
    delay: 3,
  });
  await expect(analyse({}, { delays: [{ event: `${label}x` }] })).rejects.toThrow(`Did you mean "${label}"?`);
  await expect(analyse({}, { delays: [{ event: 99 }] })).rejects.toThrow('Give a number such as 1');
  await expect(analyse({}, { delays: [{ event: 1 }, { event: '1' }] })).rejects.toThrow('twice');
  await expect(analyse({}, { activities: ['drive', 'turnround'] })).rejects.toThrow('Did you mean "turnaround"?');
  await expect(analysed({})).rejects.toThrow('either `network` or `routing`');
});

test("a station's cycle time is its compressed timetable, or less where a departure can wait on its own", async () => {
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(safeStations({ most: 5 }), async (station) => {
      const { needs } = await runRouting(station);
      const [{ summary, notes }, capacity] = [await analysed(needs), await runStage('station.capacity', {}, { needs })];
      const [{ occupation_s, kept_overlaps }] = await capacity.rows('summary');
      const [{ planned_conflicts }] = await needs.routing.rows('measures');
      if (planned_conflicts) expect(notes.join()).toContain('planned conflict');
      const isRigid = new Set(station.itineraries.map(({ train }) => train)).size === station.itineraries.length;
      if (!station.period) expect(summary).toMatchObject({ status: 'no period', cycle_time: null });
      else if (kept_overlaps) expect(summary.negative_buffers).toBeGreaterThan(0);
      else if (isRigid) expect(summary.cycle_time ?? 0).toBeCloseTo(occupation_s);
      else expect(summary.cycle_time ?? 0).toBeLessThanOrEqual(occupation_s + 1e-6);
      if (!kept_overlaps) seen.add(station.period ? `rigid ${isRigid}` : 'no period');
    }),
    { seed: 3, numRuns: 40 },
  );
  expect(seen.size).toBe(3);
});

const data = needData();
test.skipIf(!data)('the Swiss network has its known figures with the default activities', async () => {
  const network = await runStage('network.read', { path: `${data}/timpasslib/Schweiz_Fernverkehr` });
  expect((await analysed({ network })).summary).toMatchObject({ cycle_time: 36, delay_impact: 28175 });
});

test('the events that subdivide a long stay neither cause nor suffer delay', async () => {
  const { ran, events } = await read({
    lines: ['line,every_min', 'R,60', 'S,60'],
    routes: ['line,station,run_min', 'R,A', 'R,B,10', 'S,A', 'S,B,12'],
    stations: ['station,tracks', 'A,1', 'B,2'],
    turnarounds: ['line,turnaround_min', 'R,5', 'S,5'],
  });
  const real = events.filter(({ kind }) => kind).map(({ event }) => event);
  expect(real.length).toBeLessThan(events.length);
  const network = await runStage('network.solve', { method: 'annealing', effort: 0.01 }, { needs: { network: ran } });
  const { rows, notes } = await analysed({ network }, { initial_delay: 30 });
  expect(new Set((await rows('impacts')).map(({ event }) => event))).toEqual(new Set(real));
  expect(new Set((await rows('links')).flatMap((row) => [row.from_event, row.to_event]))).toEqual(new Set(real));
  expect(notes.join()).not.toMatch(/pass no delay on/);
});
