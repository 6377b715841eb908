export const GO_ON: RegExp = /Pass this result as the start to go on\./g;

export const kebab = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

/** The library's names for things, and the command's. */
const TERMS: readonly (readonly [RegExp, (found: string, name: string) => string])[] = [
  [GO_ON, () => 'A result saved with --json can go on with --resume.'],
  [/"variables"|(?<=Give )variables when parsing/g, () => '--variables'],
  [/"parameters"/g, () => '--set'],
  [/"parameter"/g, () => '--parameter'],
  [/\bby: '(\w+)'/g, (_, name) => `--by ${name}`],
  [/\bdetect: \['(\w+)'\]/g, (_, name) => `--detect ${name}`],
  [/\b(?:max(?:Steps|Iterations|Paths|Doublings)|timingBudget)\b/g, kebab],
  [/\b(?<=[Tt]ry |or )(\w+)\(\)/g, (_, name) => `--corrector ${name}`],
  [/\bwith to or bounds\b/g, () => 'with --to or --bounds'],
  [/(?<=Widen |outside |finite )bounds\b/g, kebab],
  [
    /^(?:from|to|step|bounds|tolerance|restarts|budget|threads|chunk|lease|queue|stability)(?= (?:must|is|needs|takes) )/g,
    kebab,
  ],
  [/^(detect|at|sizes|tolerances)(?:\[\d+\])?(?= (?:must|needs) )/g, (_, name) => kebab(name)],
  [
    /^(?:Invalid (?:typed )?array length|Array buffer allocation failed).*/g,
    () => 'The problem is too large for memory.',
  ],
  [/^parameter(?= must name a constant)/g, () => '--curves'],
  [/\btraceCycleDiagram\b/g, () => '--cycles'],
  [/^withParameters\b/g, () => '--set'],
  [/\bsolveAll\b/g, () => 'homotrack roots'],
  [/\bleastSquares\b/g, () => '--least-squares'],
];

/** A message of the library, with its advice given as options of the command. */
export function inCommandTerms(message: string): string {
  return TERMS.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), message);
}
