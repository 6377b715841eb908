import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Starts the built command. It is killed when the test ends, if it is still running. */
export function launch(args, { command = [process.execPath, CLI], ...options } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    env: { ...process.env, REDIS_URL: '' },
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin?.on('error', () => {});
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}

export async function until(condition) {
  for (const deadline = Date.now() + 50_000; !(await condition()); ) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
