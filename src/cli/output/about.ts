import type { ReportOptions } from '../../report/options.js';
import type { Flags, Request } from '../shared/request.js';
import { kebab } from './wording.js';

/** Flags that have no bearing on the result, or that a report shows elsewhere. A server's address may hold a password. */
const UNLISTED: readonly (keyof Flags)[] = [
  'equation',
  'encoding',
  'threads',
  'chunk',
  'redis',
  'queue',
  'json',
  'ndjson',
  'csv',
  'steps',
  'iterations',
  'digits',
  'report',
  'quiet',
];

/** What a report is to say was solved. */
export function aboutOf({ flags, input }: Request, problem?: ReportOptions['problem']): ReportOptions {
  const listed = Object.entries(flags).filter(([name]) => !UNLISTED.includes(name as keyof Flags));
  const options = Object.fromEntries(listed.map(([name, value]) => [kebab(name), value]));
  return { problem, equations: input?.text ?? flags.equation, options };
}
