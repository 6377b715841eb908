import { resolve } from 'node:path';
import type { Plugin } from 'rolldown';
import { minifySync } from 'rolldown/utils';
import type { Members } from './internal-members.js';
import { markPrivate } from './private-members.js';

const LETTERS: string[] = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const SHORT_NAMES: string[] = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second))];

/** Gives the internal members, in order, the shortest names that are not `taken`: the same ones in every file. */
export function shortNames({ internal, marked, taken }: Members): Plugin {
  const free = SHORT_NAMES.filter((name) => !taken.has(name));
  const long = internal.filter((name) => name.length > 2).slice(0, free.length);
  const renamed = new Map(long.map((name, k) => [name, free[k]]));
  const markedFiles = marked.map((use) => resolve(use.getSourceFile().fileName));
  return {
    name: 'short-names',
    transform: (code: string, id: string) =>
      markPrivate(
        code,
        marked.filter((_, k) => markedFiles[k] === id),
      ),
    renderChunk(code: string, { fileName }) {
      const words = [...new Set(code.match(/[\w$]+/g))].filter((word) => renamed.has(word));
      const cache = Object.fromEntries(words.map((word) => [word, renamed.get(word) as string]));
      const include = new RegExp(`^(?:${words.join('|').replaceAll('$', '\\$')})$`);
      const { errors, ...result } = minifySync(fileName, code, {
        module: true,
        compress: false,
        mangle: false,
        mangleProps: { include, cache },
        codegen: { removeWhitespace: false },
        sourcemap: true,
      });
      if (errors.length > 0) throw new Error(`${fileName}: ${errors[0].message}`);
      return result;
    },
  };
}
