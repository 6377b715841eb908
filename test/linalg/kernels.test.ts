import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { generateKernels } from '../../scripts/build-kernels.js';
import { ScalarWorkspace } from '../../src/linalg/kernels/scalar.js';
import { SIMD_MODULE } from '../../src/linalg/kernels/simd.generated.js';
import { simdWorkspace } from '../../src/linalg/kernels/simd.js';
import { VECTOR_MODULE } from '../../src/linalg/kernels/vector-kernels.generated.js';
import { COMPLEX_LU_MODULE } from '../../src/linalg/lu/complex-lu.generated.js';
import { POLYNOMIAL_MODULE } from '../../src/polynomial/evaluation/kernels.generated.js';
import { randomVector, range, relativeError, shuffled, signed } from './matrices.js';

afterEach(() => {
  vi.unstubAllGlobals();
  // Later test files may share this process, and must not inherit kernels that found no WebAssembly.
  vi.resetModules();
});

test('the embedded modules are what their source compiles to', { timeout: 60_000 }, async () => {
  for (const [file, text] of await generateKernels())
    expect(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).toBe(text);
});

test('each module is within the 4 KB that every browser compiles synchronously', () => {
  for (const module of [SIMD_MODULE, COMPLEX_LU_MODULE, POLYNOMIAL_MODULE, VECTOR_MODULE])
    expect(atob(module).length).toBeLessThan(4096);
});

const STEP = 211;
const [A, B, C] = [0, 1, 2].map((k) => 1 + k * STEP * STEP);
const SIZE = C + STEP * STEP;
const calls = {
  subtractProduct: (w, m, n, k) => w.subtractProduct(m % 14, n, k, A, STEP, 1, B, STEP, 1, C, STEP),
  'subtractProduct, transposed': (w, m, n, k) => w.subtractProduct(m % 14, n, k, A, 1, STEP, B, 1, STEP, C, STEP),
  subtractOuter: (w, m, n) => w.subtractOuter(m, n, A, STEP, B, C, STEP),
  multiply: (w, m, n) => w.multiply(m, n, A, STEP, B, C),
  subtractTransposed: (w, m, n) => w.subtractTransposed(m, n, A, STEP, B, C),
  clear: (w, m) => w.clear(m, B),
  scale: (w, m) => w.scale(m, 0.3, B),
  copyBlock: (w, m, n) => w.copyBlock(m, n, A, STEP, A, n),
  addScattered: (w, m) => {
    w.heap.set(shuffled(range(STEP), signed(m)), B);
    w.addScattered(m, A, B, C, STEP);
  },
  divideByUnitUpper: (w, m, n) => w.divideByUnitUpper(m, n % 9, A, C, STEP),
  substituteForward: (w, m, n) => w.substituteForward(m, Math.min(m, n % 20), A, STEP, C),
  substituteBackward: (w, m, n) => w.substituteBackward(m, Math.min(m, n % 20), A, STEP, C),
};
const contents = randomVector(SIZE, signed(1));

test.each(Object.entries(calls))('SIMD and scalar agree on %s', (_, call) => {
  const size = fc.nat(STEP - 1);
  const workspaces = [simdWorkspace(SIZE), new ScalarWorkspace(SIZE)];
  const agree = (m, n, k) => {
    for (const workspace of workspaces) {
      workspace.heap.set(contents);
      call(workspace, m, n, k);
    }
    return relativeError(workspaces[0].heap, workspaces[1].heap) < 1e-12;
  };
  fc.assert(fc.property(size, size, size, agree), { seed: 1, numRuns: 25 });
});

const forbidden = {
  Module: class {
    constructor() {
      throw new Error('refused by the content security policy');
    }
  },
};

test.each([
  ['present', WebAssembly],
  ['missing', undefined],
  ['forbidden', forbidden],
])('several Jacobians work side by side with WebAssembly %s', async (state, runtime) => {
  vi.stubGlobal('WebAssembly', runtime);
  vi.resetModules();
  const fresh = await import('./matrices.js');
  const simd = await import('../../src/linalg/kernels/simd.js');
  expect(simd.simdWorkspace(1) !== undefined).toBe(state === 'present');
  const random = signed(2);
  const matrices = [131, 270].map((n) => fresh.rowsOf(fresh.randomMatrix(n, n, random))).concat([fresh.grid(20)]);
  const cases = matrices.map((rows) => ({ rows, J: fresh.sparse(rows), x: randomVector(rows.length, random) }));
  // The second round uses factors that were made before the other matrices had their turn.
  for (const { rows, J, x } of [...cases, ...cases]) {
    const [b, out] = [x.slice(), x.slice()];
    expect(fresh.solveError(J, rows)).toBeLessThan(1e-10);
    J.apply(x, b);
    expect(J.solveDamped(b, 1e-18, out)).toBe(true);
    expect(relativeError(out, x)).toBeLessThan(1e-10);
  }
});
