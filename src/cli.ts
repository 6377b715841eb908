#!/usr/bin/env node
import { type Compiled, loadCompiled } from './cli/compile-cache.js';
import type * as Main from './cli/main.js';
import type { Workplace } from './cli/shared/messages.js';
import { startThread } from './cli/start-thread.js';

const args: readonly string[] = process.argv.slice(2);
// The thread starts while the rest loads. Only `roots` may do without one.
const thread: Workplace | undefined = args[0] === 'roots' ? undefined : startThread();
const command: Compiled<typeof Main> = loadCompiled('#command-main', 'main');
process.exitCode = await command.exports.main(args, thread);
if (process.exitCode === 0) command.keepCode();
