import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^homotrack$/, replacement: source('index.ts') },
      { find: /^homotrack\/(problems|report|dynamics)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 60_000,
    pool: 'forks',
    // The default leaves one core idle, which on two cores is half.
    maxWorkers: '100%',
    isolate: false,
    env: { XDG_CACHE_HOME: fileURLToPath(new URL('tmp/cache', import.meta.url)) },
  },
});
