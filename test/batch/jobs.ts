import { createServer } from 'node:net';

/** Katsura's system in n + 1 unknowns, which has 2ⁿ roots. */
export function katsura(n) {
  const u = (k) => (Math.abs(k) <= n ? `u${Math.abs(k)}` : '0');
  const all = Array.from({ length: 2 * n + 1 }, (_, k) => k - n);
  const rows = Array.from({ length: n }, (_, m) => `${all.map((k) => `${u(k)}*${u(m - k)}`).join(' + ')} = ${u(m)}`);
  return [...rows, `${all.map(u).join(' + ')} = 1`];
}

/** x² = 1 + a·(1 − t) from x = 1, for a = 0, 1, 2, …: path k ends at √(1 + k). */
export function squareRoots(count, options = {}) {
  return {
    version: 1,
    kind: 'paths',
    equations: 'x^2 = 1 + a*(1 - t)',
    parameters: { a: 0 },
    starts: { from: [1], to: { x: [1], parameters: { a: count - 1 } }, count },
    options,
  };
}

/** Random starts and a random corrector, with failures, NaN and an event among the results. */
export const MIXED = {
  version: 1,
  kind: 'paths',
  equations: ['x^2 + y^2 = r', 'log(x) = y'],
  parameters: { r: 2 },
  homotopy: 'newton',
  seed: 7,
  starts: { from: [-0.5, -1], to: { x: [2, 2], parameters: { r: 3 } }, count: 12, spacing: 'random' },
  options: { corrector: 'sgd:batch=1', maxIterations: 300, maxSteps: 30, events: [{ g: 'x = r/2' }], keepPath: true },
};

/** Sixteen double roots, each of which has to be told from a point of a curve. */
export const DOUBLE_ROOTS = { version: 1, kind: 'roots', equations: 'x^16 = 1; y^2 - 2*x*y + x^2 = 0' };

/** xᵢ¹⁰ = 1 in twelve unknowns. */
export const TRILLION = {
  version: 1,
  kind: 'roots',
  equations: Array.from({ length: 12 }, (_, i) => `x${i}^10 = 1`),
  options: { start: 'total-degree', maxPaths: 1e15 },
};

/** A result without its clock readings, which are all that may differ between runs. */
export function timeless(value) {
  if (Array.isArray(value)) return value.map(timeless);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const kept = Object.entries(value).filter(([key]) => key !== 'ms');
  return Object.fromEntries(kept.map(([key, field]) => [key, timeless(field)]));
}

/** A server of our own on a free loopback port. */
export async function listen(onConnection?) {
  const server = createServer(onConnection);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await listen();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
