import type { SparsePattern } from './pattern.js';

/** Makes `derive` run once for each pattern object. Its result lives as long as the pattern does. */
export function perPattern<Result>(derive: (pattern: SparsePattern) => Result): (pattern: SparsePattern) => Result {
  const known = new WeakMap<SparsePattern, Result>();
  return (pattern): Result => {
    let result = known.get(pattern);
    if (result === undefined && !known.has(pattern)) {
      result = derive(pattern);
      known.set(pattern, result);
    }
    return result as Result;
  };
}
