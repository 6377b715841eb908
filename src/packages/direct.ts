// All that the library takes from its packages. The build points their imports at `#packages`, which is this file
// except under Node. A name that is added here needs its stand-in in on-demand.ts.
export { Matrix } from 'ml-matrix';
export { defer, filter, lastValueFrom, map, Observable, tap } from 'rxjs';
export { default } from 'seedrandom/lib/alea.js';
