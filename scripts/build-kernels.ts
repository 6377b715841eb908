// Compiles kernels/ to WebAssembly and embeds the result in the library's source. Run by `npm run build:kernels`.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

/** Each module stays within the 4 KB that every browser compiles synchronously. */
const MODULES: readonly { entry: string; name: string; file: string }[] = [
  { entry: 'index', name: 'SIMD_MODULE', file: 'linalg/kernels/simd' },
  { entry: 'vectors', name: 'VECTOR_MODULE', file: 'linalg/kernels/vector-kernels' },
  { entry: 'complex-lu', name: 'COMPLEX_LU_MODULE', file: 'linalg/lu/complex-lu' },
  { entry: 'elimination', name: 'ELIMINATION_MODULE', file: 'linalg/lu/panel-elimination' },
  { entry: 'polynomial', name: 'POLYNOMIAL_MODULE', file: 'polynomial/evaluation/kernels' },
];

async function compile(entry: string): Promise<Uint8Array<ArrayBuffer>> {
  let binary = new Uint8Array();
  const options = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory'.split(' ');
  const { error, stderr } = await asc.main([`kernels/${entry}.ts`, '--baseDir', ROOT, '-o', 'simd.wasm', ...options], {
    writeFile(_name: string, contents: string | Uint8Array): void {
      if (typeof contents !== 'string') binary = Uint8Array.from(contents);
    },
  });
  if (error) throw new Error(`The kernels do not compile: ${error.message}\n${stderr.toString()}`);
  return binary;
}

async function generate(entry: string, name: string): Promise<string> {
  const binary = await compile(entry);
  const { instance } = await WebAssembly.instantiate(binary, {
    env: { memory: new WebAssembly.Memory({ initial: 1 }) },
  });
  const heapStart = (instance.exports.HEAP_START as WebAssembly.Global | undefined)?.value;
  const reserved = `/** The bytes at the start of memory that the kernels keep for themselves. */
export const HEAP_START: number = ${heapStart};

`;
  return `// Generated from kernels/ by \`npm run build:kernels\`. Do not edit.

${heapStart ? reserved : ''}/** The WebAssembly module, in base64. */
export const ${name}: string =
  '${Buffer.from(binary).toString('base64')}';
`;
}

/** Each generated file, and the text that it should have. */
export async function generateKernels(): Promise<[URL, string][]> {
  const files: [URL, string][] = [];
  for (const { entry, name, file } of MODULES)
    files.push([new URL(`../src/${file}.generated.ts`, import.meta.url), await generate(entry, name)]);
  return files;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, text] of await generateKernels()) writeFileSync(file, text);
}
