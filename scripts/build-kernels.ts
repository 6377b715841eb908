// Compiles kernels/ to WebAssembly and embeds the result in the library's source. Run by `npm run build:kernels`.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const ROOT: string = fileURLToPath(new URL('..', import.meta.url));
export const GENERATED_FILE: URL = new URL('../src/linalg/kernels/simd.generated.ts', import.meta.url);

async function compile(): Promise<Uint8Array<ArrayBuffer>> {
  let binary = new Uint8Array();
  const options = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory'.split(' ');
  const { error, stderr } = await asc.main(['kernels/index.ts', '--baseDir', ROOT, '-o', 'simd.wasm', ...options], {
    writeFile(_name: string, contents: string | Uint8Array): void {
      if (typeof contents !== 'string') binary = Uint8Array.from(contents);
    },
  });
  if (error) throw new Error(`The kernels do not compile: ${error.message}\n${stderr.toString()}`);
  return binary;
}

/** The text that the generated file should have. */
export async function generateKernels(): Promise<string> {
  const binary = await compile();
  const { instance } = await WebAssembly.instantiate(binary, {
    env: { memory: new WebAssembly.Memory({ initial: 1 }) },
  });
  return `// Generated from kernels/ by \`npm run build:kernels\`. Do not edit.

/** The bytes at the start of memory that the kernels keep for themselves. */
export const HEAP_START: number = ${(instance.exports.HEAP_START as WebAssembly.Global).value};

/** The WebAssembly module, in base64. */
export const SIMD_MODULE: string =
  '${Buffer.from(binary).toString('base64')}';
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(GENERATED_FILE, await generateKernels());
