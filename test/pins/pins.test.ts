// A stage whose result changes needs a new version, or users' caches go on serving the old result.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { catalogue } from '../../cli/catalogue.js';
import { execute } from '../../runner/execute.js';
import { loadPipeline } from '../../runner/pipeline/pipeline.js';
import { runPipeline } from '../../runner/run.js';
import { Store } from '../../runner/store/store.js';
import { storedTable } from '../../runner/store/stored-tables.js';
import { hashedParams } from '../../runner/task.js';
import { hashBytes } from '../../runner/values.js';
import { scratchFolder } from '../support/scratch.js';

const FILE = 'test/pins/pins.json';

/** To nine digits, since the last bits of exp and log differ between versions of Node. */
const digest = (value: unknown) =>
  hashBytes(JSON.stringify(value, (_, part) => (typeof part === 'number' ? Number(part.toPrecision(9)) : part))).slice(
    0,
    16,
  );

async function currentPins() {
  const [pipeline, store] = [await loadPipeline('test/pins/pipeline.yaml', catalogue), new Store(scratchFolder())];
  const executor = { slots: 1, run: (task: any) => execute(task, store, catalogue), close: async () => {} };
  const { results, failures, files } = await runPipeline(pipeline, store, executor, { out: scratchFolder() });
  expect(failures).toEqual([]);
  const pins: Record<string, { stage: string; version: number; given: string; gives: string }> = {};
  for (const { id, stage, params, inputs, index } of pipeline.steps) {
    const { outputs, notes } = results[index]!;
    const tables = await Promise.all(
      Object.keys(outputs).map(async (name) =>
        (await storedTable(store, outputs[name], stage.outputs[name]).load()).rows(),
      ),
    );
    const given = digest([hashedParams(params), Object.values(inputs).map((supplier) => pins[supplier.id].gives)]);
    pins[id] = { stage: stage.name, version: stage.version, given, gives: digest([tables, notes]) };
  }
  for (const { id, report, params, needs } of pipeline.reports) {
    const own = files.flatMap((file) =>
      file.endsWith(`/${id}`) ? `${file}/.written` : file.includes(`/${id}.`) ? file : [],
    );
    const pages = own.map((file) => readFileSync(file, 'utf8'));
    pins[id] = {
      stage: report.name,
      version: report.version,
      given: digest([params, [...needs].map((other) => pins[other])]),
      gives: digest(pages),
    };
  }
  return pins;
}

test('every stage gives what it gave, or has a new version', async () => {
  const [pinned, current] = [JSON.parse(readFileSync(FILE, 'utf8')), await currentPins()];
  expect(
    new Set(Object.values(current).map(({ stage }) => stage)),
    'Add the stage to test/pins/pipeline.yaml.',
  ).toEqual(new Set(catalogue.keys()));
  const silent = Object.entries(current).filter(
    ([id, now]) =>
      now.version === pinned[id]?.version && now.given === pinned[id].given && now.gives !== pinned[id].gives,
  );
  expect(
    silent.map(([, { stage }]) => stage),
    'These give another result for the same input. Raise their version.',
  ).toEqual([]);
  if (process.env.UPDATE_PINS) writeFileSync(FILE, `${JSON.stringify(current, null, 2)}\n`);
  else expect(current, 'Run "npm run pins".').toEqual(pinned);
});
