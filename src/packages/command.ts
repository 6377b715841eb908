// What the built command loads on demand: only a terminal needs cli-progress, and only CSV csv-stringify.
import { createRequire } from 'node:module';
import type * as Progress from 'cli-progress';
import type * as Csv from 'csv-stringify/sync';
import { deferred } from './deferred.js';

const require: NodeJS.Require = createRequire(import.meta.url);

export const SingleBar: typeof Progress.SingleBar = deferred(() => require('cli-progress').SingleBar);
export const stringify: typeof Csv.stringify = deferred(() => require('csv-stringify/sync').stringify);
