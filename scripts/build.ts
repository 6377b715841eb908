// Builds every script that package.json names, from the file of that name in src. Node pays for each file that it
// loads, so it gets a few large ones. A bundler drops unused code best by whole files, so it gets dist/modules.
import { readFileSync, rmSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { build, type InputOptions, type OutputOptions, type Plugin } from 'rolldown';
import { internalMembers } from './modules/internal-members.js';
import { optionalParts } from './modules/optional-parts.js';
import { readProgram, writeDeclarations } from './modules/program.js';
import { shortNames } from './modules/short-names.js';

type Targets = string | { readonly [condition: string]: Targets };
type Entries = Record<string, string>;
/** What to import in place of a package: another name, or a source file. */
type Redirects = Record<string, string>;

const root: string = resolve(import.meta.dirname, '..');
const source = (name: string): string => resolve(root, 'src', `${name}.ts`);
const manifest: Record<'exports' | 'imports' | 'bin', Record<string, Targets>> = JSON.parse(
  readFileSync(resolve(root, 'package.json'), 'utf8'),
);

function entriesOf(targets: Targets): Entries {
  if (typeof targets !== 'string') return Object.assign({}, ...Object.values(targets).map(entriesOf));
  const name = /^(?:\.\/)?dist\/(?:modules\/)?(.+)\.c?js$/.exec(targets)?.[1];
  return name ? { [name]: source(name) } : {};
}

/** A package is not copied in unless it is redirected to a file: a user's `instanceof Observable` needs the user's own RxJS. */
function packages(redirected: Redirects): Plugin {
  return {
    name: 'packages',
    resolveId(name: string) {
      if (isAbsolute(name) || /^[.\0]/.test(name)) return null;
      const id = redirected[name] ?? name;
      return isAbsolute(id) ? id : { id, external: true, moduleSideEffects: false };
    },
  };
}

function emit(
  input: Entries,
  redirected: Redirects,
  output: OutputOptions = {},
  { preserveEntrySignatures = 'strict', plugins }: InputOptions = {},
): Promise<unknown> {
  return build({
    cwd: root,
    input,
    platform: output.format === 'cjs' ? 'node' : 'neutral',
    tsconfig: 'tsconfig.build.json',
    transform: { target: 'es2022' },
    // What entries share goes in a file of its own, or the main entry would export it to users too.
    preserveEntrySignatures,
    plugins: [packages(redirected), plugins],
    output: {
      dir: 'dist',
      chunkFileNames: 'chunks/[name]-[hash].js',
      sourcemap: true,
      sourcemapExcludeSources: true,
      comments: { jsdoc: false },
      // V8 reads ASCII faster. Names and lines stay, for the sake of stack traces.
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
      ...output,
    },
  });
}

/** Puts a module in one file with all that it imports. */
function inOneFile(name: string, module: string): OutputOptions {
  return { codeSplitting: { groups: [{ name, test: (id) => id === source(module) }] } };
}

const { exports, imports, bin } = manifest;
const STAND_INS: string = 'minimal/stand-ins';
const LIBRARY_PACKAGES: readonly string[] = ['ml-matrix', 'rxjs', 'seedrandom/lib/alea.js'];
const COMMAND_PACKAGES: readonly string[] = ['cli-progress', 'csv-stringify/sync'];
const COMMANDER: string = resolve(root, 'node_modules/commander');
/** For the command: V8 can store the code of a script, and a thread is spared the start of Node's module loader. */
const COMMON_JS: OutputOptions = {
  format: 'cjs',
  strict: true,
  entryFileNames: '[name].cjs',
  chunkFileNames: 'cli/[name]-[hash].cjs',
  minify: { compress: false, mangle: { keepNames: true }, codegen: { asciiOnly: true } },
};
const redirect = (names: readonly string[], to: string): Redirects =>
  Object.fromEntries(names.map((name) => [name, to]));

const program = readProgram(resolve(root, 'tsconfig.build.json'));
const members = internalMembers(program, Object.values(entriesOf(exports)));

rmSync(resolve(root, 'dist'), { recursive: true, force: true });
await Promise.all([
  emit(
    { ...entriesOf(exports), ...entriesOf(imports['#ml-matrix']), [STAND_INS]: source(STAND_INS) },
    { 'ml-matrix': '#ml-matrix' },
    { dir: 'dist/modules', preserveModules: true, preserveModulesRoot: 'src' },
    { plugins: [optionalParts(source(STAND_INS)), shortNames(members)] },
  ),
  // The entries are built together, so that they share one copy of each class.
  emit(
    { ...entriesOf(exports), ...entriesOf(imports['#pool-thread']) },
    redirect(LIBRARY_PACKAGES, '#packages'),
    inOneFile('library', 'index'),
  ),
  ...Object.entries(entriesOf(imports['#packages'])).map(([name, file]) => emit({ [name]: file }, {})),
  emit(entriesOf(bin), {}),
  // Commander is copied in, so that its compiled code is kept with the rest.
  emit(
    entriesOf(imports['#command-main']),
    { ...redirect(COMMAND_PACKAGES, source('packages/command')), commander: resolve(COMMANDER, 'esm.mjs') },
    { ...COMMON_JS, postBanner: `/*! Includes commander.\n\n${readFileSync(resolve(COMMANDER, 'LICENSE'), 'utf8')}*/` },
  ),
  emit(entriesOf(imports['#command-thread']), {}, COMMON_JS),
  // The command shares no object with a user's code, so it has a copy of the library, whose compiled code it keeps.
  emit(
    entriesOf(imports['#command-work']),
    {
      ...redirect(LIBRARY_PACKAGES, source('packages/on-demand')),
      ...redirect(COMMAND_PACKAGES, source('packages/command')),
    },
    COMMON_JS,
    { preserveEntrySignatures: 'allow-extension' },
  ),
]);

writeDeclarations(program);
