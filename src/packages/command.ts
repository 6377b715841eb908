// What the built command takes from packages. Its thread starts while commander loads; only a terminal needs
// cli-progress, and only CSV csv-stringify.
import { createRequire } from 'node:module';
import type * as Progress from 'cli-progress';
import type * as Commander from 'commander';
import type * as Csv from 'csv-stringify/sync';
import { deferred } from './deferred.js';

const require: NodeJS.Require = createRequire(import.meta.url);

export const Command: typeof Commander.Command = deferred(() => require('commander').Command);
export const CommanderError: typeof Commander.CommanderError = deferred(() => require('commander').CommanderError);
export const Option: typeof Commander.Option = deferred(() => require('commander').Option);
export const SingleBar: typeof Progress.SingleBar = deferred(() => require('cli-progress').SingleBar);
export const stringify: typeof Csv.stringify = deferred(() => require('csv-stringify/sync').stringify);
