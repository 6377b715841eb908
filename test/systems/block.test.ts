import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { system } from '../../src/index.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { EquationBlock } from '../../src/systems/block.js';
import { systemEquations } from '../../src/systems/equations-at.js';

const [M, N] = [5, 4];
const range = (n) => Array.from({ length: n }, (_, k) => k);
const sum = (list, term) => list.reduce((total, item, k) => total + term(item, k), 0);

/** F = A·x + 1, with the callbacks that `offers` lists. */
function linear(A, offers) {
  const value = (x, i) => 1 + sum(A[i], (entry, j) => entry * x[j]);
  const write = (J, rows, columns) => {
    for (const i of rows) for (const j of columns) if (A[i][j] !== 0) J.add(i, j, A[i][j]);
  };
  const all = {
    sparsity: A.map((row) => range(N).filter((j) => row[j] !== 0)),
    columns: (_x, _p, columns, J) => write(J, range(M), columns),
    rows(x, _p, rows, out, J) {
      for (const i of rows) out[i] = value(x, i);
      write(J, rows, range(N));
    },
  };
  const chosen = Object.fromEntries(offers.map((name) => [name, all[name]]));
  return system({
    variables: N,
    equations: M,
    f: (x) => range(M).map((i) => value(x, i)),
    jacobian: () => A,
    ...chosen,
  });
}

const OFFERS = [[], ['rows'], ['columns'], ['sparsity'], ['sparsity', 'rows'], ['sparsity', 'columns']];
const matrices = fc.array(fc.array(fc.constantFrom(0, 0, 1, -2, 3), { minLength: N, maxLength: N }), {
  minLength: M,
  maxLength: M,
});

describe.each(['rows', 'columns'])('a block of %s', (of) => {
  const byRows = of === 'rows';
  const draws = fc.array(fc.shuffledSubarray(range(byRows ? M : N), { minLength: 1 }), { minLength: 3, maxLength: 3 });

  test.each(OFFERS.map((offers) => [offers]))('agrees with the whole matrix, given %j', (offers) => {
    const x = Float64Array.of(1, -2, 3, 5);
    fc.assert(
      fc.property(matrices, draws, (A, lists) => {
        const F = linear(A, offers);
        const block = new EquationBlock(systemEquations(F.model, zeroCost()), of);
        const residual = F.evaluate(x);
        for (const list of lists) {
          const B = A.map((row, i) => row.map((entry, j) => (list.includes(byRows ? i : j) ? entry : 0)));
          const gradient = range(N).map((j) => sum(B, (row, i) => row[j] * residual[i]));
          const [p, image, spread] = [N, M, N].map((length) => new Float64Array(length));
          block.load(x, Int32Array.from(list));
          block.applyTranspose(block.residual, p);
          block.apply(p, image);
          for (let k = 0; k < block.columns; k++) spread[block.unknowns[k]] = p[k];
          expect([...spread]).toEqual(gradient);
          expect(sum(range(block.rows), (r) => image[r] ** 2)).toBe(
            sum(B, (row) => sum(row, (entry, j) => entry * gradient[j]) ** 2),
          );
          expect(block.squaredNorm()).toBe(sum(B.flat(), (entry) => entry * entry));
        }
      }),
      { seed: 3, numRuns: 25 },
    );
  });

  test('counts as its fraction of the whole', () => {
    const cost = zeroCost();
    const block = new EquationBlock(systemEquations(linear(Array(M).fill([1, 2, 3, 4]), [of]).model, cost), of);
    block.load(new Float64Array(N), Int32Array.of(0, 2));
    block.apply(new Float64Array(N), new Float64Array(M));
    const fraction = 2 / (byRows ? M : N);
    expect(cost).toMatchObject({ jacobians: fraction, products: fraction, residuals: byRows ? fraction : 1 });
  });
});

test('without sparsity, a block works only on the entries that were set, and the last set counts', () => {
  const columns = (_x, _p, [j], J) => {
    J.set(j, j, 7);
    J.set(j, j, 2);
    J.add(j, j, 1);
    J.set(0, 0, 5);
    if (j === 1) J.set(1000, j, 1);
  };
  const block = new EquationBlock(
    systemEquations(system({ variables: 1000, f: (x) => x, columns }).model, zeroCost()),
    'columns',
  );
  const x = new Float64Array(1000);
  block.load(x, Int32Array.of(40));
  expect([block.rows, block.squaredNorm()]).toEqual([1, 9]);
  expect(() => block.load(x, Int32Array.of(1))).toThrow(/entry \(1000, 1\) of a 1000 × 1000 matrix/);
});
