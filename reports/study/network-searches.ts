// The results of the stages that make periodic timetables.
import { flexibilityTables } from '../../stages/network/flexibility/schemas.js';
import { solveSummary } from '../../stages/network/solve/schemas.js';
import type { Row, TableSchema } from '../../tables/schema.js';
import { rowsOf } from './results.js';
import type { NamedResult } from './results.js';
import type { Study } from './study.js';

interface Summarised<S extends TableSchema> extends NamedResult {
  readonly summary: Row<S>;
}

export type Solved = Summarised<typeof solveSummary>;
export type Flexible = Summarised<typeof flexibilityTables.summary>;

async function summarised<S extends TableSchema>(
  { results }: Study,
  uses: string,
  schema: S,
): Promise<Summarised<S>[]> {
  const all: Summarised<S>[] = [];
  for (const result of results.filter(({ stage }) => stage.uses === uses))
    all.push({ ...result, summary: (await rowsOf(result.stage, 'summary', schema))[0] });
  return all;
}

export function solvedOf(study: Study): Promise<Solved[]> {
  return summarised(study, 'network.solve', solveSummary);
}

/** Only those that had a timetable to start from. */
export async function flexibleOf(study: Study): Promise<Flexible[]> {
  const all = await summarised(study, 'network.flexibility', flexibilityTables.summary);
  return all.filter(({ summary }) => summary.iteration !== null);
}
