import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { execute } from '../../src/cli/execute.js';
import { readRequest } from '../../src/cli/input/read-request.js';
import { parseCommandLine } from '../../src/cli/program.js';
import { EXIT } from '../../src/cli/shared/request.js';

/** Splits a line as a shell would, where only single quotes are used. */
export function words(line) {
  return line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ''));
}

/** Runs a command line on this thread. `stopWhen` is asked at each report of progress, and plays Ctrl-C. */
export async function run(line, stopWhen = (_) => false) {
  const seen = { stdout: '', stderr: '' };
  const signal = { aborted: false };
  const terminal = {
    signal,
    write(text) {
      seen.stdout += text;
    },
    note(text) {
      seen.stderr += `${text}\n`;
    },
    progress(describe) {
      signal.aborted ||= stopWhen(describe());
    },
    settle() {},
  };
  // Repeats would only use up time.
  const args = words(line.replace(/^compare/, 'compare --timing-budget 0'));
  const verdict = await execute(await readRequest(parseCommandLine(args)), terminal);
  return { code: EXIT[verdict], ...seen };
}

export async function json(line, stopWhen?) {
  const { code, stdout, stderr } = await run(`${line} --json`, stopWhen);
  if (!stdout) throw new Error(stderr);
  return { code, ...JSON.parse(stdout) };
}

/** A path in a folder that is removed when the test ends. */
export function file(name, content?) {
  const folder = mkdtempSync(join(tmpdir(), 'homotrack-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}
