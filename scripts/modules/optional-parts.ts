import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Plugin } from 'rolldown';

/** How the file of stand-ins names the original of a stand-in. */
const ORIGINAL: RegExp = /typeof import\('\.\.\/([^']+)\.js'\)\.(\w+)/g;
const IMPORT: RegExp = /^import \{ (.+) \} from "(\..+)\.js";$/gm;

/** Sends every import of a name that has a stand-in through `#optional/`, where an export condition can replace it. */
export function optionalParts(standIns: string): Plugin {
  const originals = [...readFileSync(standIns, 'utf8').matchAll(ORIGINAL)];
  const optional = new Set(originals.map(([, module, name]) => `${module} ${name}`));
  return {
    name: 'optional-parts',
    renderChunk(code: string, { fileName }) {
      const redirected = code.replace(IMPORT, (line: string, list: string, path: string): string => {
        const module = posix.join(posix.dirname(fileName), path);
        const names = list.split(', ');
        const chosen = names.filter((name) => optional.has(`${module} ${name.split(' ')[0]}`));
        if (chosen.length === 0) return line;
        const others = names.filter((name) => !chosen.includes(name));
        const rest = others.length > 0 ? ` import { ${others.join(', ')} } from "${path}.js";` : '';
        return `import { ${chosen.join(', ')} } from "#optional/${module}";${rest}`;
      });
      // Only imports change, each within its line, so the source map holds.
      return { code: redirected, map: null };
    },
  };
}
