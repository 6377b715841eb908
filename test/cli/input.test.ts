import { describe, expect, test } from 'vitest';
import { file, json, run } from './run.js';

describe('--domain', () => {
  test.each([
    ["'x<0'", -2],
    ["'-3 <= x <= 0'", -2],
    ["'0>=x'", -2],
    ["'*<pi,x>1'", 2],
  ])('%s picks a root', async (domain, root) => {
    expect((await json(`solve -e 'x^2 = 4' --domain ${domain}`)).x[0]).toBeCloseTo(root, 12);
  });

  test('is strict where it says so, as in the text', async () => {
    expect((await json("solve -e 'x*(1 - x)' -s 0.1 --domain 'x>=0'")).x).toEqual([0]);
    for (const rest of ["-e 'x*(1 - x)' --domain 'x>0'", "-e 'x*(1 - x); x > 0'"]) {
      expect((await json(`solve -s 0.1 ${rest}`)).x[0]).toBeCloseTo(1, 12);
    }
  });

  test('ends a path, here and in a job', async () => {
    expect((await json("track -e 'x = 2t - 1' -s 1 --domain 'x>0'")).t).toBeCloseTo(0.5, 12);
    const job = {
      version: 1,
      kind: 'paths',
      equations: 'x = 2t - 1',
      starts: [[1]],
      options: { domain: { x: [0, null] } },
    };
    const { results } = await json(`batch --threads 1 ${file('job.json', JSON.stringify(job))}`);
    expect(results[0].t).toBeCloseTo(0.5, 12);
  });

  test.each([
    ["'x'", /needs bounds such as/],
    ["'y>0'", /"y", which is not an unknown/],
    ["'x>1,x<0'", /no value for x/],
  ])('%s is refused', async (domain, message) => {
    const { code, stderr } = await run(`solve -e 'x = 1' --domain ${domain}`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('a name in --set that nothing uses', () => {
  test.each(["solve -e 'x = a'", "track -s 1 -e 'x = a*t'"])('is named by %s', async (line) => {
    const { code, stderr } = await run(`${line} --set a=1,b=2 -q`);
    expect([code, stderr]).toEqual([0, expect.stringContaining('--set gives b, which')]);
  });

  test.each(['solve -s 1', 'track -s 1', 'roots'])(
    'is refused by %s beside an unknown in another case',
    async (line) => {
      const { code, stderr } = await run(
        `${line} -e 'x*(1 - x/K) = t' --set k=10${line.includes('track') ? '' : ',t=0'}`,
      );
      expect([code, stderr]).toEqual([2, expect.stringMatching(/gives k.* have K/)]);
    },
  );

  test('is not one that a size, a bound or an event uses', async () => {
    const line = "track -e 'u[i] = i*t for i in 1..n' -e 'u[1] < top' -s u=1 --set n=2,top=5,c=0.5 --event 'u[1] = c'";
    const { code, stderr } = await run(line);
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('--set')]);
  });
});

test('a comment in Shift-JIS is passed over, and equations in it are told of --encoding', async () => {
  const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const japanese = [0x81, 0x42, 0x8d, 0x73, 0x90, 0x94, 0x8f, 0xf3];
  expect((await json(`solve ${file('a.txt', bytes('# ', japanese, '\nx = 2\n'))}`)).x).toEqual([2]);
  expect((await run(`solve ${file('b.txt', bytes('x ', [0x81, 0x81], ' 2\n'))}`)).stderr).toContain('--encoding');
});

test('a version in quotes is told what is wrong with it', async () => {
  const saved = file('saved.json', '{ "version": "1" }');
  for (const line of [`batch ${saved}`, `solve -e x --resume ${saved}`]) {
    expect((await run(line)).stderr).toContain('without quotes');
  }
});
