import { expect, test } from 'vitest';
import { minimiseConvex } from '../../solvers/cutting-planes.js';
import { Model } from '../../solvers/linear/model.js';
import { Random } from '../../solvers/random.js';

/** Squared distances from `centre`, with the columns summing to `total`. The optimum moves each by the same amount. */
function squares(centre: number[], total: number, upper = Infinity) {
  return {
    region() {
      const model = new Model();
      model.addRow(
        total,
        total,
        centre.map(() => model.addColumn({ lower: -Infinity, upper })),
      );
      return model;
    },
    evaluate: (point: Float64Array) =>
      centre.map((own, at) => ({ value: (point[at] - own) ** 2, columns: [at], slopes: [2 * (point[at] - own)] })),
  };
}

test.each(['highs', 'glpk'] as const)(
  '%s brackets the known minimum, from a start outside the region',
  async (solver) => {
    for (const [seed, size] of [2, 5, solver === 'highs' ? 80 : 10].entries()) {
      const random = new Random(seed);
      const centre = Array.from({ length: size }, () => 10 * random.next());
      const total = centre.reduce((sum, own) => sum + own) + size;
      for (const rounds of [2, 200]) {
        const options = { solver, relativeGap: 1e-5, rounds, radius: 0.1 };
        const { point, value, bound } = (await minimiseConvex(
          squares(centre, total),
          new Float64Array(size),
          options,
        ))!;
        expect(point.reduce((sum, own) => sum + own)).toBeCloseTo(total, 6);
        expect([bound <= size + 1e-7, size <= value + 1e-7]).toEqual([true, true]);
        if (rounds > 2) expect(value - bound).toBeLessThan(2e-5 * size);
      }
    }
  },
);

test('an empty region has no minimum', async () => {
  const options = { solver: 'highs', relativeGap: 0, rounds: 10, radius: 1 } as const;
  expect(await minimiseConvex(squares([1, 2], 5, 2), new Float64Array(2), options)).toBeUndefined();
});
