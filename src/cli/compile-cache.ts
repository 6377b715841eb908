// Compiling the library takes longer than solving a small system, so V8's bytecode is kept between runs. Node's own
// cache for this needs version 22, and holds only the functions that run while a file loads.
import type * as Vm from 'node:vm';

// An `import` of one of Node's modules would also load every part of it that is otherwise loaded on demand.
const { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { homedir } = process.getBuiltinModule('node:os');
const { dirname, isAbsolute, join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

export interface Compiled<Exports> {
  readonly exports: Exports;
  /** Stores the code of every function that has run, unless stored code was used. */
  keepCode(): void;
}

/** Runs a step that only saves time, and so may fail: there may be no home folder, or no right to write there. */
function ifPossible<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Throws if there is no such file. */
function isOurs(path: string): boolean {
  const { uid } = statSync(path);
  return uid === (process.getuid?.() ?? uid);
}

function cacheFile(use: string): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME = '' } = process.env;
  if (NODE_DISABLE_COMPILE_CACHE) return undefined;
  // Under sudo, a private `.cache` of ours in another's home would shut their own programs out of it.
  if (!isAbsolute(XDG_CACHE_HOME) && !isOurs(homedir())) return undefined;
  const folder = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache');
  return isAbsolute(folder) ? join(folder, 'homotrack', `${use}-${process.version}-${process.arch}`) : undefined;
}

/** What changes whenever a file is written or replaced. V8 checks its own version, but of the source only the length. */
function stampOf(filename: string): Buffer {
  const { dev, ino, size, mtimeMs, ctimeMs } = statSync(filename);
  return Buffer.from(JSON.stringify([filename, dev, ino, size, mtimeMs, ctimeMs]));
}

/** V8 trusts the code that it is given, and damaged code would crash every run or change its answer. */
function checksumOf(code: Buffer): Buffer {
  return Buffer.from(Uint32Array.of(process.getBuiltinModule('node:zlib').crc32(code)).buffer);
}

/** A stored file is the code, its checksum, and the stamp of its source. */
function readCode(file: string, stamp: Buffer): Buffer | undefined {
  // Another user's file, as under sudo, would be their code run with our rights.
  if (!isOurs(file)) return undefined;
  const stored = readFileSync(file);
  const code = stored.subarray(0, -stamp.length - Uint32Array.BYTES_PER_ELEMENT);
  return stored.subarray(code.length).equals(Buffer.concat([checksumOf(code), stamp])) ? code : undefined;
}

/** The file appears whole or not at all, however many commands are running. */
function writeCode(file: string, stamp: Buffer, script: Vm.Script): void {
  const draft = `${file}.${process.pid}`;
  const code = script.createCachedData();
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(draft, Buffer.concat([code, checksumOf(code), stamp]), { flag: 'wx', mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** `require` for a CommonJS file in ASCII with no `import()`. Each `use` runs other functions, and has its own stored code. */
export function loadCompiled<Exports>(name: string, use: string): Compiled<Exports> {
  const filename = createRequire(import.meta.url).resolve(name);
  const stamp = stampOf(filename);
  const source = readFileSync(filename, 'latin1');
  const file = ifPossible(() => cacheFile(use));
  const cachedData = file ? ifPossible(() => readCode(file, stamp)) : undefined;
  const script = new Script(`(function(exports,require,module,__filename){${source}\n})`, { filename, cachedData });
  const require = createRequire(filename);
  const module = { exports: {}, loaded: true };
  // The files that it loads later require it in turn.
  require.cache[filename] = module as NodeJS.Module;
  script.runInThisContext()(module.exports, require, module, filename);
  return {
    exports: module.exports as Exports,
    keepCode(): void {
      if (file && script.cachedDataRejected !== false) ifPossible(() => writeCode(file, stamp, script));
    },
  };
}
