import { isUtf8 } from 'node:buffer';
import { stripVTControlCharacters } from 'node:util';
import type { Source } from '../shared/request.js';

/** First bytes that settle the encoding. UTF-32's come first, since one of them begins with UTF-16's. */
const MARKS: readonly (readonly [string, string])[] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const UTF8_MARK: string = '\xef\xbb\xbf';

/** First bytes of the files that people take for text. */
const FORMATS: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a zip archive or an Office document'],
  ['\xd0\xcf\x11\xe0', 'an Office document'],
  ['{\\rtf', 'a Rich Text document'],
  ['%PDF-', 'a PDF document'],
  ['\x1f\x8b', 'compressed with gzip'],
];

/** How many bytes or characters are looked at to tell what a file is. */
const SAMPLE: number = 4096;
/** Text in any script has at least this share of ASCII, where it holds equations. */
const ASCII_SHARE: number = 0.05;
/** Text has at most this share of control characters. A stray one is left for the parser to point at. */
const CONTROL_SHARE: number = 0.02;

/** UTF-16 or UTF-32 with no mark shows by its zero bytes, which no other text has. */
function wideEncoding(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0, 0, 0];
  const end = sample.findLastIndex((byte) => byte !== 0) + 4;
  for (const [k, byte] of sample.subarray(0, end).entries()) if (byte === 0) zeros[k % 4]++;
  const units = Math.min(end, sample.length) >> 2;
  if (zeros[3] >= units && zeros[2] > units / 2 && zeros[0] < units / 2) return 'utf-32le';
  if (zeros[0] >= units && zeros[1] > units / 2 && zeros[3] < units / 2) return 'utf-32be';
  // Zeros that only pad the end of a file say nothing.
  if (!sample.subarray(0, end - 4).includes(0)) return undefined;
  const excess = zeros[1] + zeros[3] - zeros[0] - zeros[2];
  if (Math.abs(excess) <= Math.max(1, ASCII_SHARE * 2 * units)) return undefined;
  return excess > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let k = 0; k < bytes.length; k += 4) {
    text += String.fromCodePoint(littleEndian ? bytes.readUInt32LE(k) : bytes.readUInt32BE(k));
  }
  return text;
}

function decodeAs(bytes: Buffer, encoding: string, name: string): string {
  try {
    if (/^utf-32[lb]e$/i.test(encoding)) return decodeUtf32(bytes, /le$/i.test(encoding));
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses its dashes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_ENCODING_NOT_SUPPORTED') {
      throw new Error(`"${encoding}" is not a known encoding. Try utf-8, windows-1251, macintosh or shift_jis.`);
    }
    throw new Error(`${name} is not valid ${encoding.toUpperCase()}: it is cut short, damaged or not text.`);
  }
}

/** The one byte that would be misread in silence: a Mac's 2π would become 2¹. Nobody writes a first power. */
function refuseMacPi(text: string, name: string): void {
  if (!text.includes('¹')) return;
  const line = text.split(/\r\n?|\n/).findIndex((row) => /(?<![¹²³⁻])¹(?![¹²³])/.test(row.split(/#|\/\//, 1)[0]));
  if (line < 0) return;
  throw new Error(
    `${name}, line ${line + 1}: byte B9 is ¹ in Windows-1252 but π in Mac OS Roman. ` +
      'Save the file as UTF-8, or give --encoding windows-1252 or --encoding macintosh.',
  );
}

/** Text that is not all UTF-8. Lines that are valid UTF-8 stay so, as in a file that two editors have written to. */
function decodeLegacy(bytes: Buffer, name: string): string {
  const text = bytes.toString('latin1').replace(/[\x80-\xff][^\r\n]*/g, (restOfLine) => {
    const part = Buffer.from(restOfLine, 'latin1');
    return isUtf8(part) ? part.toString() : decodeAs(part, 'windows-1252', name);
  });
  refuseMacPi(text, name);
  return text;
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE);
  const controls = sample.match(/[^\P{Cc}\t\n\v\f\r\x85]/gu)?.length ?? 0;
  return controls > Math.max(1, CONTROL_SHARE * sample.length);
}

/** Drops a byte-order mark, a terminal's colour codes, and the Ctrl-Z or zeros that some programs leave at the end. */
function trim(raw: string): string {
  const text = raw.includes('\x1b[') ? stripVTControlCharacters(raw) : raw;
  let end = text.length;
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return end === 0 ? text : text.slice(text.startsWith('\ufeff') ? 1 : 0, end);
}

/** The text of a file that does not say how it is encoded. Undefined if it is not text. */
function decodeUnmarked(bytes: Buffer, name: string): Source | undefined {
  const wide = wideEncoding(bytes);
  if (wide) {
    try {
      return { name, text: decodeAs(bytes, wide, name), guessed: false };
    } catch {
      return undefined;
    }
  }
  if (isUtf8(bytes)) return { name, text: bytes.toString(), guessed: false };
  if (isBinary(trim(bytes.toString('latin1', 0, SAMPLE)).replace(/[\x80-\xff]/g, '?'))) return undefined;
  return { name, text: decodeLegacy(bytes, name), guessed: true };
}

/** Text from bytes as people save them. A byte-order mark outranks `given`, the encoding that the user named. */
export function decode(bytes: Buffer, name: string, given?: string): Source {
  const opening = bytes.toString('latin1', 0, 8);
  const find = (table: typeof MARKS): string | undefined => table.find(([first]) => opening.startsWith(first))?.[1];
  const format = find(FORMATS);
  if (format) throw new Error(`${name} is ${format}, not plain text. Save the equations as a text file.`);
  // A file may begin as UTF-8, mark and all, and go on in a code page.
  const rest = opening.startsWith(UTF8_MARK) ? bytes.subarray(UTF8_MARK.length) : bytes;
  const encoding = find(MARKS) ?? (rest !== bytes && isUtf8(rest) ? 'utf-8' : given);
  const source = encoding ? { name, text: decodeAs(rest, encoding, name), guessed: false } : decodeUnmarked(rest, name);
  const text = trim(source?.text ?? '');
  // A guess has been screened already, and in another code page than it took, letters may look like control characters.
  if (!source || (!source.guessed && isBinary(text))) {
    throw new Error(`${name} is a binary file, not text. If it is text after all, give its --encoding.`);
  }
  return { ...source, text };
}
