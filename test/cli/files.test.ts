import { truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../src/cli/input/decode.js';
import { csvLine } from '../../src/cli/output/csv.js';
import { jsonLine, jsonPieces } from '../../src/cli/output/json.js';
import { file, json, run } from './run.js';

const TEXT = '# Größe\r\nx² + y² = 25\r\n\r\n2×y\u00a0–\u00a02·x = 2\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const windows = (text) => Buffer.from(text.replaceAll('–', '\x96'), 'latin1');
const UNICODE = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

test.each([
  ...Object.entries(UNICODE).flatMap(([name, encode]) => [
    [name, encode(TEXT)],
    [`${name} with a mark`, encode(`\ufeff${TEXT}`)],
  ]),
  ['Windows-1252', windows(TEXT)],
  ['Windows-1252 added to UTF-8', Buffer.concat([Buffer.from('\ufeffx² + y² = 25\n'), windows('y – x = 1')])],
  ['CR line ends and Ctrl-Z', Buffer.from(`${TEXT.replaceAll('\n', '')}\x1a`)],
  ['colour codes', Buffer.from(TEXT.replace('25', '\x1b[1;31m25\x1b[0m'))],
  ['trailing zeros', Buffer.from(TEXT + '\0'.repeat(301))],
])('%s gives the same root', async (_, bytes) => {
  const { x } = await json(`solve ${file('f.txt', bytes)} --start x=2,y=5`);
  expect(x).toEqual([expect.closeTo(3, 10), expect.closeTo(4, 10)]);
});

test('Unicode with no mark is told apart, whatever script its names and comments are in', () => {
  const word = fc.string({ unit: fc.constantFrom(...'xyé²πЖ一変𝑥 '), maxLength: 6 });
  const property = fc.property(word, word, fc.constantFrom(...Object.values(UNICODE)), (name, comment, encode) => {
    const text = `${name} = 1 # ${comment}`;
    expect(decode(encode(text), 'f').text).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a Mac's π is not read as a power, and --encoding settles it", async () => {
  const path = file('mac.txt', windows('# one\rx = 2\xb9'));
  await expect(run(`solve ${path}`)).rejects.toThrow(/line 2: byte B9.*--encoding macintosh/);
  expect((await json(`solve ${path} --encoding macintosh`)).x[0]).toBeCloseTo(2 * Math.PI, 12);
});

test('a fault names the file and the line, and any guess at the encoding', async () => {
  const { stderr } = await run(`solve ${file('model.txt', windows('x² = 2\ny = 1,5'))}`);
  expect(stderr).toMatch(/model.txt: Line 2, .*comma.*read as Windows-1252/s);
});

test.each([
  [Buffer.alloc(100), /binary file/],
  [Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06', 'latin1'), /binary file/],
  [gzipSync('x = 1'), /gzip/],
  [Buffer.from('{\\rtf1\\ansi x = 1}'), /Rich Text/],
  [utf16('\ufeffx = 12').subarray(0, -1), /not valid UTF-16LE/],
])('what is not text is refused: %#', (bytes, message) => {
  expect(() => decode(bytes, 'f')).toThrow(message);
});

test('a directory, a huge file and a missing one are refused', async () => {
  const huge = file('huge.txt', '');
  truncateSync(huge, 100_000_001);
  await expect(run(`solve ${huge}`)).rejects.toThrow(/limit of 100 MB/);
  await expect(run(`solve ${dirname(huge)}`)).rejects.toThrow(/is a directory/);
  await expect(run('solve x^2=2')).rejects.toThrow(/no such file.*put -e before/);
});

test('a report never overwrites the equations', async () => {
  const path = file('f.txt', 'x^2 = 1');
  await expect(run(`roots ${path} --report ${path}`)).rejects.toThrow(/would overwrite/);
});

test('no cell is a formula, and non-finite numbers keep their names', () => {
  expect(csvLine([-1.5, -1e-30, Number.NaN, Infinity, -Infinity, '=1+1', ' @a', '+x', 'a;=b', 'u[1,2]', false])).toBe(
    `-1.5,-1e-30,NaN,Infinity,'-Infinity,'=1+1,'@a,'+x,a =b,"u[1,2]",false\n`,
  );
});

test('JSON in pieces is the same JSON', () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.float64Array(), (fields, x) => {
    const data = { version: 1, ...fields, points: [{ x, absent: undefined }] };
    expect(JSON.parse([...jsonPieces(data)].join(''))).toEqual(JSON.parse(jsonLine(data)));
  });
  fc.assert(property, { seed: 1 });
  expect(jsonLine([Float64Array.of(1, -Infinity), Number.NaN])).toBe('[[1,"-Infinity"],"NaN"]');
});
