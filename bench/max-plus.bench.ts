// Max-plus analysis of the Swiss long-distance network, and of ten copies of it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHARED, coldRun, expectTarget, median, runParts, scratchFolder, show } from './harness.js';

const SWISS = join(SHARED, 'data/timpasslib/Schweiz_Fernverkehr');
const OFFSET = 100_000;
/** The columns that number something, and so differ between copies. */
const NUMBERED = { Events: [0, 2, 3], Activities: [0, 2, 3], Timetable: [0] };

/** Synthetic beyond the first: the copies run side by side and share nothing. */
function pipelineOf(copies: number): string {
  const folder = scratchFolder();
  for (const [name, columns] of Object.entries(NUMBERED)) {
    const lines = readFileSync(join(SWISS, `${name}.csv`), 'utf8').split('\n');
    const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.split(';'));
    const copied = Array.from({ length: copies }, (_, copy) =>
      rows.map((cells) =>
        cells.map((cell, at) => (columns.includes(at) ? Number(cell) + copy * OFFSET : cell)).join(';'),
      ),
    );
    writeFileSync(join(folder, `${name}.csv`), copied.flat().join('\n'));
  }
  return writePipeline(folder, { format: 'timpasslib', path: '.', period: 120 });
}

function writePipeline(folder: string, reading: object): string {
  const stages = {
    network: { uses: 'network.read', with: reading },
    stability: { uses: 'network.max-plus', needs: { network: 'network' } },
  };
  writeFileSync(join(folder, 'pipeline.yaml'), JSON.stringify({ version: 1, stages }));
  return join(folder, 'pipeline.yaml');
}

function measure(copies: number): { seconds: number; impact: number } {
  const pipeline = pipelineOf(copies);
  const runs = [1, 2, 3].map(() => coldRun(pipeline));
  const seconds = median(runs.map((run) => run.secondsIn('network.max-plus')));
  const [figures] = runs[0].query('select cycle_time, delay_impact from stability.summary');
  show(`${copies} × Switzerland`, { ...figures, seconds, 'MB of the whole run': runs[0].megabytes });
  return { seconds, impact: Number(figures.delay_impact) };
}

function swiss(): void {
  const [one, ten] = [1, 10].map(measure);
  expectTarget('the Swiss network, seconds', one.seconds, 'at most', 1);
  expectTarget('time for ten copies', ten.seconds / one.seconds, 'at most', 15);
  expectTarget('error in the impact of ten copies', Math.abs(ten.impact - 10 * one.impact), 'at most', 0);
}

/** With turnarounds nearly every event reaches every other, which is the hard case for circuit recoveries. */
function connected(): void {
  const path = join(SHARED, 'data/netzgrafik/Demo_Netzgrafik_Fernverkehr_2024.json');
  const run = coldRun(writePipeline(scratchFolder(), { path }));
  show('the Swiss Netzgrafik', { seconds: run.secondsIn('network.max-plus') });
}

await runParts({ swiss, connected });
