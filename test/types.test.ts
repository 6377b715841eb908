import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';

test('the built declarations let the operators be used on every stream without a cast', () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', join(import.meta.dirname, 'types')], {
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
