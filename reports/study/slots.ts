// The results of slots.allocate and slots.trade-off.
import { allocateTables } from '../../stages/slots/allocate/schemas.js';
import { tradeOffTables } from '../../stages/slots/trade-off/schemas.js';
import type { Row } from '../../tables/schema.js';
import { rowsOf } from './results.js';
import type { NamedResult } from './results.js';
import type { Study } from './study.js';

export interface Allocation extends NamedResult {
  readonly summary: Row<typeof allocateTables.summary>;
}

export interface Curve extends NamedResult {
  readonly assumption: string;
  readonly points: readonly Row<typeof tradeOffTables.points>[];
}

const MOST_CURVES = 6;

/** The reference is the first. */
export async function allocationsOf({ results }: Study): Promise<Allocation[]> {
  const all: Allocation[] = [];
  for (const result of results.filter(({ stage }) => stage.uses === 'slots.allocate'))
    all.push({ ...result, summary: (await rowsOf(result.stage, 'summary', allocateTables.summary))[0] });
  return all;
}

export function curvesOf({ results }: Study): Promise<Curve[]> {
  const own = results.filter(({ stage }) => stage.uses === 'slots.trade-off').slice(0, MOST_CURVES);
  return Promise.all(
    own.map(async (result) => ({
      ...result,
      assumption: (await rowsOf(result.stage, 'summary', tradeOffTables.summary))[0].assumption,
      points: await rowsOf(result.stage, 'points', tradeOffTables.points),
    })),
  );
}
