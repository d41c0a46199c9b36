import { describe, expect, it } from 'vitest';
import { runStage } from '../../../support/run-stage.js';

// A shuttle whose round trip of 60 minutes takes at least 50, and a feeder.
const network = await runStage('network.read', { path: 'test/pins/network' });
const timetable = await runStage('network.solve', { effort: 0.01 }, { needs: { network } });
const plan = (params: object, needs: object = {}) =>
  runStage('network.flexibility', params, { needs: { network: timetable, ...needs } });

describe('network.flexibility', () => {
  it('keeps every bound wherever in their flexibility the events happen', async () => {
    const ran = await plan({ extra_travel_time: 0.5 });
    const times = new Map((await ran.rows('times')).map((row) => [row.event, row]));
    for (const { from_event, to_event, lower, upper } of await ran.rows('activities')) {
      const [from, to] = [times.get(from_event), times.get(to_event)];
      const duration = lower + ((to.time - from.time - lower + 180) % 60);
      expect(duration - from.flexibility).toBeGreaterThanOrEqual(lower);
      expect(duration + to.flexibility).toBeLessThanOrEqual(upper);
    }
    const [summary] = await ran.rows('summary');
    expect(summary).toMatchObject({ status: 'optimal', gap: 0, mean_flexibility: 1 });
    expect(summary.delay_impact).toBeLessThan(summary.delay_impact_before);
  });

  it('spends no more travel time than it may', async () => {
    const [summary] = await (await plan({ extra_travel_time: 0.01 })).rows('summary');
    expect(summary.travel_time).toBeCloseTo(1.01 * summary.travel_time_before, 4);
  });

  it('gives flexibility to the chosen events alone', async () => {
    const ran = await plan({ flexible: { kind: 'departure', lines: [1] } });
    expect((await ran.rows('times')).map(({ flexibility }) => flexibility)).toEqual([1, 0, 1, 0, 0, 0]);
  });

  it('stays near a reference', async () => {
    const ran = await plan({ max_shift: 0.25, extra_travel_time: 0.5 }, { reference: timetable });
    const [before, after] = await Promise.all([timetable.rows('times'), ran.rows('times')]);
    const shifts = after.map(({ time }, at) => Math.abs(((time - before[at].time + 90) % 60) - 30));
    expect(Math.max(...shifts)).toBeCloseTo(0.25);
  });

  it('warns that a higher limit gains something by itself', async () => {
    const { notes } = await plan({ first_max_flexibility: 0.1, extra_travel_time: 0.5 });
    expect(notes.join()).toContain('`weights: equal`');
  });

  it('hands on a network without a timetable, and refuses a timetable that breaks a bound', async () => {
    const read = (files: Record<string, string>, path: object) =>
      runStage('network.read', { path, period: 60 }, { files });
    const files = { 'net.txt': '1; 1; 2; 5; 8; 1\n', 'net.tim': '1; 0\n2; 20\n' };
    const empty = await plan({}, { network: await read(files, { folder: 'net.txt' }) });
    expect(await empty.rows('summary')).toMatchObject([{ status: 'no timetable', delay_impact: null }]);
    const broken = await read(files, { folder: 'net.txt', timetable: 'net.tim' });
    await expect(plan({}, { network: broken })).rejects.toThrow(/breaks 1 bound: .*network.solve/);
  });

  it('names an unknown line, and a fixed time that the timetable does not keep', async () => {
    await expect(plan({ flexible: { lines: ['IC'] } })).rejects.toThrow('finds no line "IC"');
    await expect(plan({ fixed: [{ event: 1, time: 0.5 }] })).rejects.toThrow('Give `network.solve` the same limits');
  });
});
