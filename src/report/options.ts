import {
  checkOptions,
  describe,
  finiteNumber,
  isArrayLike,
  numberBetween,
  oneOf,
  wrongArgument,
} from '../core/arguments.js';
import { type Homotopy, Problem, type System } from '../systems/system.js';

/** Options of the reports. Each report reads those that apply to it. */
export interface ReportOptions {
  /** The heading of the page. */
  readonly title?: string;
  /** What was solved. It gives the names, and a page quotes its constants, and its equations if they were text. */
  readonly problem?: Homotopy | System;
  /** The equations to quote, for a problem that was not made from text. */
  readonly equations?: string | readonly string[];
  /** The options that it was solved with, for a page to list. */
  readonly options?: object;
  /** The names of the unknowns. Default: those of `problem` or of the roots, or else x1, x2, … */
  readonly variables?: readonly string[];
  /** The name of the parameter. Default: that of `problem`, or else `'t'`. */
  readonly parameter?: string;
  /**
   * What to draw of a path or of roots, a chart for each: an unknown's name, its index from 0, or for a path `'norm'`.
   * By default each of up to four unknowns; of more, a path's norm and first unknown, or the roots' first four.
   */
  readonly plot?: string | number | readonly (string | number)[];
  /** A comparison shows the convergence of the steps nearest to this value of the parameter. Default: halfway. */
  readonly convergenceAt?: number;
}

/** Options of standalone charts: those of the reports, and the following. */
export interface ChartOptions extends ReportOptions {
  /** Replaces the title of each chart. */
  readonly title?: string;
  /** In pixels, from 280 to 4000. The height follows from it. Default 720. */
  readonly width?: number;
  /** With `'auto'`, a chart turns dark for a reader who prefers that. Default `'light'`. */
  readonly theme?: 'light' | 'auto';
}

const REPORT_OPTIONS: readonly (keyof ReportOptions)[] = [
  'title',
  'problem',
  'equations',
  'options',
  'variables',
  'parameter',
  'plot',
  'convergenceAt',
];
/** Up to this many unknowns, each gets a chart and a column. */
export const FEW_UNKNOWNS: number = 4;

function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string') throw wrongArgument(name, 'a string', value);
}

export function checkReportOptions(owner: string, options: ReportOptions, more: readonly string[] = []): void {
  checkOptions(owner, options, [...REPORT_OPTIONS, ...more]);
  const { title = '', parameter = '', variables = [], convergenceAt = 0 } = options;
  checkText('title', title);
  checkText('parameter', parameter);
  finiteNumber('convergenceAt', convergenceAt);
  const { problem, equations = [], options: used = {} } = options;
  if (problem !== undefined && !(problem instanceof Problem))
    throw wrongArgument('problem', 'a homotopy or a system', problem);
  for (const line of [equations].flat()) checkText('equations', line);
  if (typeof used !== 'object' || used === null) throw wrongArgument('options', 'an object', used);
  if (!Array.isArray(variables)) throw wrongArgument('variables', 'a list of names', variables);
  for (const [j, name] of variables.entries()) checkText(`variables[${j}]`, name);
}

export function checkChartOptions(owner: string, options: ChartOptions): void {
  checkReportOptions(owner, options, ['width', 'theme']);
  if (options.width !== undefined) numberBetween('width', options.width, 280, 4000);
  oneOf('theme', options.theme ?? 'light', ['light', 'auto']);
}

/** Checks a vector of a result. One that went through `JSON.stringify` has become a plain object. */
export function checkVector(name: string, value: unknown, length: number): void {
  if (!isArrayLike(value) || value.length !== length) throw wrongArgument(name, `a list of ${length} numbers`, value);
}

export function parameterOf({ parameter, problem }: ReportOptions): string {
  return parameter ?? (problem && 'parameter' in problem ? problem.parameter : 't');
}

export function namesOf(given: readonly string[] | undefined, count: number): readonly string[] {
  if (given === undefined) return Array.from({ length: count }, (_, j) => `x${j + 1}`);
  if (given.length !== count) throw wrongArgument('variables', `a list of ${count}, a name for each unknown`, given);
  return given;
}

/** Reads the `plot` option as indices of unknowns and any of the `words`. An unknown's name comes before a word. */
export function readPlot<Word extends string>(
  plot: NonNullable<ReportOptions['plot']>,
  names: readonly string[],
  words: readonly Word[],
): (number | Word)[] {
  const chosen = (Array.isArray(plot) ? plot : [plot]).map((choice: string | number) => {
    const index = typeof choice === 'string' ? names.indexOf(choice) : choice;
    if (Number.isInteger(index) && index >= 0 && index < names.length) return index;
    if (words.includes(choice as Word)) return choice as Word;
    const examples = names.slice(0, FEW_UNKNOWNS).map(describe).join(', ') + (names.length > FEW_UNKNOWNS ? ', …' : '');
    const kinds = [...words.map(describe), `the name of an unknown (${examples})`].join(', ');
    throw wrongArgument('plot', `${kinds} or an index from 0 to ${names.length - 1}`, choice);
  });
  return [...new Set(chosen)];
}
