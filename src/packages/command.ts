// What the built command takes from commander and cli-progress. Its thread starts while the first loads, and only a
// terminal needs the second.
import { createRequire } from 'node:module';
import type * as Progress from 'cli-progress';
import type * as Commander from 'commander';
import { deferred } from './deferred.js';

const require: NodeJS.Require = createRequire(import.meta.url);

export const Command: typeof Commander.Command = deferred(() => require('commander').Command);
export const CommanderError: typeof Commander.CommanderError = deferred(() => require('commander').CommanderError);
export const Option: typeof Commander.Option = deferred(() => require('commander').Option);
export const SingleBar: typeof Progress.SingleBar = deferred(() => require('cli-progress').SingleBar);
