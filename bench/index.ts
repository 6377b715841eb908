// `npm run bench` runs every section, and `npm run bench -- cyclic dense` only those named. It prints Markdown.
import { cpus } from 'node:os';
import { automaticChoice } from './automatic.js';
import { blocks } from './blocks.js';
import { bundle, startup } from './bundle.js';
import { periodicOrbits } from './cycles.js';
import { cyclic, cyclicRow, defaults, defaultsRow, scale, scaleRow } from './cyclic.js';
import { dense, foldRow, sparse, sparseRow } from './factorizations.js';
import { isolated } from './measure.js';
import { overhead } from './overhead.js';
import { manyTerms, polynomials, qualifyingSystems } from './polynomials.js';
import { stability, stabilityRow } from './stability.js';
import { text, textRow } from './text.js';
import { workers } from './workers.js';

type Part = (...numbers: number[]) => void | Promise<void>;

const sections: Record<string, Part> = {
  cyclic,
  scale,
  defaults,
  dense,
  sparse,
  stability,
  cycles: periodicOrbits,
  text,
  overhead,
  blocks,
  automatic: automaticChoice,
  polynomials,
  terms: manyTerms,
  workers,
  bundle,
  startup,
};
const parts: Record<string, Part> = {
  ...sections,
  defaultsRow,
  cyclicRow,
  scaleRow,
  sparseRow,
  foldRow,
  stabilityRow,
  textRow,
  qualifyingSystems,
};
const words = process.argv.slice(2);

if (words[0] === '--part') await parts[words[1]](...words.slice(2).map(Number));
else {
  const unknown = words.find((word) => !Object.hasOwn(sections, word));
  if (unknown)
    throw new Error(`There is no section ${unknown}. The sections are: ${Object.keys(sections).join(', ')}.`);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const name of words.length > 0 ? words : Object.keys(sections)) {
    console.log(`\n## ${name}`);
    isolated(name);
  }
}
