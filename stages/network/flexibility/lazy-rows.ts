// An LP that gets each row only once it matters. Most headways are between trains far apart, and never do.
import type { SolverName } from '../../../solvers/linear/back-end.js';
import { Model } from '../../../solvers/linear/model.js';
import type { ModelArrays } from '../../../solvers/linear/model.js';
import { openSession } from '../../../solvers/linear/solve.js';

const VIOLATION = 1e-8;

/** Each pass adds the rows that are within `margin` of a bound. Every column needs finite bounds. */
export async function solveLazily(
  whole: ModelArrays,
  start: Float64Array,
  margin: number,
  solver: SolverName,
): Promise<Float64Array | undefined> {
  const { sense, cost, lower, upper, rowLower, rowUpper, entryRow, entryColumn, entryValue } = whole;
  const model = new Model(sense);
  cost.forEach((_, column) => model.addColumn({ cost: cost[column], lower: lower[column], upper: upper[column] }));
  const rowAt = new Int32Array(rowLower.length).fill(-1);
  const roomAt = (point: Float64Array): Float64Array => {
    const sums = new Float64Array(rowAt.length);
    entryValue.forEach((value, entry) => (sums[entryRow[entry]] += value * point[entryColumn[entry]]));
    return sums.map((sum, row) => (rowAt[row] < 0 ? Math.min(sum - rowLower[row], rowUpper[row] - sum) : Infinity));
  };
  const session = await openSession(model, solver);
  try {
    for (let room = roomAt(start); ;) {
      const known = model.rowCount;
      room.forEach((left, row) => left <= margin && (rowAt[row] = model.addRow(rowLower[row], rowUpper[row])));
      entryRow.forEach((row, at) => rowAt[row] >= known && model.addEntry(rowAt[row], entryColumn[at], entryValue[at]));
      const { values } = session.solve();
      if (!values) return undefined;
      room = roomAt(values);
      if (room.every((left) => left >= -VIOLATION)) return values;
    }
  } finally {
    session.close();
  }
}
