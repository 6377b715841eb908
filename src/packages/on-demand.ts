// `#packages` under Node, where loading them at once takes longer than Node's own start. RxJS's index loads over 200
// files, so each name comes from its own, which is the same module that the index gives the user.
import { createRequire } from 'node:module';
import { deferred } from './deferred.js';
import type * as Real from './direct.js';

const require: NodeJS.Require = createRequire(import.meta.url);

export const Matrix: typeof Real.Matrix = deferred(() => require('ml-matrix').Matrix);

export const Observable: typeof Real.Observable = deferred(() => require('rxjs/internal/Observable').Observable);
export const defer: typeof Real.defer = deferred(() => require('rxjs/internal/observable/defer').defer);
export const filter: typeof Real.filter = deferred(() => require('rxjs/internal/operators/filter').filter);
export const map: typeof Real.map = deferred(() => require('rxjs/internal/operators/map').map);
export const tap: typeof Real.tap = deferred(() => require('rxjs/internal/operators/tap').tap);
export const lastValueFrom: typeof Real.lastValueFrom = deferred(
  () => require('rxjs/internal/lastValueFrom').lastValueFrom,
);

const alea: typeof Real.default = deferred(() => require('seedrandom/lib/alea.js'));
export default alea;
