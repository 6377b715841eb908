import { createRequire } from 'node:module';

/** The version of this package. */
export function release(): string {
  return createRequire(import.meta.url)('homotrack/package.json').version;
}
