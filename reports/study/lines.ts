// The results of line.supplements.
import { lineTables } from '../../stages/line/schemas.js';
import type { Row } from '../../tables/schema.js';
import { rowsOf } from './results.js';
import type { NamedResult } from './results.js';
import type { Study } from './study.js';

export interface Line extends NamedResult {
  readonly summary: Row<typeof lineTables.summary>;
  readonly allocation: readonly Row<typeof lineTables.allocation>[];
  readonly unit: string;
  readonly punctualS: number;
}

/** The reference is the first. */
export function linesOf({ results }: Study): Promise<Line[]> {
  const own = results.filter(({ stage }) => stage.uses === 'line.supplements');
  return Promise.all(
    own.map(async ({ name, stage }) => {
      const [summary] = await rowsOf(stage, 'summary', lineTables.summary);
      const allocation = await rowsOf(stage, 'allocation', lineTables.allocation);
      const punctualS = (stage.params as { punctual_s: number }).punctual_s;
      return { name, stage, summary, allocation, punctualS, unit: summary.time_unit };
    }),
  );
}
