// The default model on networks of the size of Hannover–Kassel–Fulda, beside the other models and solvers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCsvRow } from '../tables/csv.js';
import { coldRun, expectTarget, runParts, scratchFolder, show } from './harness.js';
import { slotNetwork } from './slot-network.js';

const SECONDS = 60;

function pipelineFor(seed: number, requests?: number, hours?: number): string {
  const folder = scratchFolder();
  const { stations, tracks, headways, requests: wishes, stops } = slotNetwork(seed, requests, hours);
  for (const [name, rows] of Object.entries<Record<string, unknown>[]>({
    stations,
    tracks,
    headways,
    requests: wishes,
    stops,
  })) {
    const columns = [...new Set(rows.flatMap(Object.keys))];
    const cells = rows.map((row) => columns.map((column) => String(row[column] ?? '')));
    writeFileSync(join(folder, `${name}.csv`), [columns, ...cells].map(formatCsvRow).join(''));
  }
  writeFileSync(
    join(folder, 'pipeline.yaml'),
    `version: 1
params: { model: ppp, solver: highs }
stages:
  requests: { uses: slots.read, with: { path: . } }
  slots: { uses: slots.allocate, needs: { requests: requests }, with: { model: $model, solver: $solver, time_limit_s: ${SECONDS} } }
`,
  );
  return join(folder, 'pipeline.yaml');
}

function allocate(
  name: string,
  pipeline: string,
  model = 'ppp',
  solver = 'highs',
): Record<'gap' | 'seconds' | 'megabytes', number> {
  const run = coldRun(pipeline, { model, solver });
  const [{ gap, ...rest }] = run.query(
    'select gap, status, profit::text profit, round(bound)::text bound, refused, arcs from slots.summary',
  );
  const figures = { gap: 100 * Number(gap), seconds: run.seconds, megabytes: run.megabytes };
  show(`${name}, ${model} in ${solver}`, { ...rest, ...figures });
  return figures;
}

await runParts({
  default() {
    for (const seed of [1, 2, 3]) {
      const { gap, seconds, megabytes } = allocate(`seed ${seed}`, pipelineFor(seed));
      expectTarget('per cent below the bound', gap, 'at most', 1);
      expectTarget('seconds', seconds, 'at most', SECONDS);
      expectTarget('megabytes', megabytes, 'at most', 2000);
    }
  },
  app() {
    for (const solver of ['highs', 'glpk']) allocate('seed 1', pipelineFor(1), 'app', solver);
  },
  configurations() {
    for (const model of ['acp', 'tcp', 'ncp']) allocate('seed 1', pipelineFor(1), model);
  },
  small() {
    for (const model of ['ppp', 'app', 'acp', 'tcp', 'ncp']) allocate('30 requests', pipelineFor(1, 30, 0.25), model);
  },
});
