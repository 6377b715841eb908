import { spawn, spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { Redis } from 'ioredis';
import { until } from '../cli/process.js';
import { freePort } from './jobs.js';

export const hasRedis = !spawnSync('redis-server', ['--version']).error;
if (!hasRedis) console.warn('Skipping the queue tests: redis-server is not installed.');

/** A Redis of our own on a free loopback port, which saves nothing. */
export async function startRedis() {
  const port = await freePort();
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], {
    cwd: tmpdir(),
  });
  let log = '';
  server.stdout.on('data', (text) => {
    log += text;
  });
  await until(() => log.includes('Ready to accept'));
  const redis = `redis://127.0.0.1:${port}`;
  const admin = new Redis(redis, { maxRetriesPerRequest: null });
  const stop = () => {
    admin.disconnect();
    server.kill('SIGKILL');
  };
  return { redis, admin, server, stop };
}
