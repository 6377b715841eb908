import { createReadStream, fstatSync, readFileSync, statSync } from 'node:fs';
import { fileFault } from '../shared/file-fault.js';
import type { Invocation, Request, Source } from '../shared/request.js';
import { decode } from './decode.js';

const MEGABYTE: number = 1e6;
/** The parser's limit, for text of one byte a character. */
const MAX_INPUT: number = 100 * MEGABYTE;
/** A saved result holds five vectors, and must still fit in a string. */
const MAX_SAVED: number = 500 * MEGABYTE;

async function readBytes(path: string, name: string, limit: number): Promise<Buffer> {
  const tooLarge = new Error(`${name} is larger than the limit of ${limit / MEGABYTE} MB.`);
  const stats = path === '-' ? fstatSync(0) : statSync(path);
  if (stats.isDirectory()) throw new Error(`${name} is a directory, not a file.`);
  if (stats.size > limit) throw tooLarge;
  // A stream takes longer to set up than a small system to solve. A size of 0 may be that of a file made as it is read.
  if (path !== '-' && stats.isFile() && stats.size > 0) return readFileSync(path);
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: MEGABYTE })) {
    size += piece.length;
    if (size > limit) throw tooLarge;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** What the user may have meant by a file that is not there. */
function otherReading(path: string): string {
  if (/[=^*]/.test(path)) return ' To give equations on the command line, put -e before them.';
  return /^[a-z]+-[^./\\]+$/.test(path) ? ' For a named problem, use --problem.' : '';
}

async function readSource(path: string, limit: number, encoding?: string): Promise<Source> {
  const name = path === '-' ? 'Standard input' : path;
  try {
    return decode(await readBytes(path, name, limit), name, encoding);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new Error(`Cannot read ${name}: ${fileFault(error)}.${code === 'ENOENT' ? otherReading(path) : ''}`);
  }
}

/** The file that holds the equations or the job, if one does. */
function inputPath({ command, operand, flags }: Invocation): string | undefined {
  if (command === 'worker' || command === 'list') return undefined;
  const other = flags.equation ? '-e' : flags.problem === undefined ? undefined : '--problem';
  if (other && operand !== undefined) {
    throw new Error(`Give a file or ${other}, but not both: "${operand}" is one too many. Quote text that has spaces.`);
  }
  if (other) return undefined;
  if (operand !== undefined || !process.stdin.isTTY) return operand ?? '-';
  const ways = command === 'batch' ? 'a job file' : "a file of equations, or -e 'x^2 = 2', or --problem NAME";
  throw new Error(`Give ${ways}. See: homotrack ${command} --help`);
}

function fileIdentity(path: string): string | undefined {
  try {
    const stats = path === '-' ? fstatSync(0) : statSync(path);
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Reads every file that a command line names. */
export async function readRequest(invocation: Invocation): Promise<Request> {
  const { start, resume, report, encoding } = invocation.flags;
  const input = inputPath(invocation);
  const startFile = start?.startsWith('@') ? start.slice(1) : undefined;
  const paths = [input, resume, startFile].filter((path) => path !== undefined);
  if (paths.filter((path) => path === '-').length > 1) {
    throw new Error('Standard input can be read only once. Give the equations in a file or with -e.');
  }
  const target = report === undefined || report === '-' ? undefined : fileIdentity(report);
  if (target && paths.some((path) => fileIdentity(path) === target)) {
    throw new Error(`The report would overwrite ${report}, which is an input. Give it another name.`);
  }
  return {
    ...invocation,
    input: input === undefined ? undefined : await readSource(input, MAX_INPUT, encoding),
    saved: resume === undefined ? undefined : await readSource(resume, MAX_SAVED),
    startFile: startFile === undefined ? undefined : await readSource(startFile, MAX_INPUT, encoding),
  };
}
