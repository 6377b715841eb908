import { expect, it } from 'vitest';
import { slabsOf } from '../../src/linalg/kernels/slab.js';
import { seededRandom } from '../../src/linalg/random.js';

it('hands out aligned zeros that no other piece shares, from few instances', () => {
  let instances = 0;
  const allocate = slabsOf((bytes) => ({ kernels: { made: ++instances }, buffer: new ArrayBuffer(bytes) }));
  const random = seededRandom(1);
  for (let k = 0; k < 200; k++) {
    const bytes = k === 100 ? 5e6 : Math.ceil(1e5 * random());
    const { buffer, start } = allocate(bytes);
    const piece = new Uint8Array(buffer, start, bytes);
    expect([start % 16, piece.includes(1)]).toEqual([0, false]);
    piece.fill(1);
  }
  expect(instances).toBeLessThan(6);
});

it('gives nothing where there is no WebAssembly', () => {
  expect(slabsOf(() => undefined)(100)).toBeUndefined();
});
