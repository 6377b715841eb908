import { counted } from '../core/phrases.js';
import type { Cost } from '../linalg/cost.js';
import { isReal } from './conjugates.js';
import { type Cause, type Findings, type Loss, type Meeting, REASONS } from './findings.js';
import type { ScaledSystem } from './plan.js';
import type { AllRootsResult, ComplexPoint, PathAccount, PathFailure, PolynomialRoot } from './result.js';
import { timesPowerOfTwo } from './scaling.js';

/** What is known of a run beside its findings. */
export interface RunSummary extends Pick<AllRootsResult, 'paths' | 'start' | 'seed'> {
  readonly cost: Cost;
  readonly cancelled: boolean;
  /** Says why there were no paths. */
  readonly note?: string;
}

/** Coordinates that agree to this share do not decide the order of two roots. */
const ORDER_TIE: number = 1e-10;
/** A simple root counts as singular if its relative error may be this large: a condition number of 10⁸. */
const NEARLY_SINGULAR: number = 1e-8;

/** A point in the user's units. */
export function toPoint(x: readonly number[], units: readonly number[]): ComplexPoint {
  const re = new Float64Array(units.length);
  const im = new Float64Array(units.length);
  for (let j = 0; j < units.length; j++) {
    re[j] = timesPowerOfTwo(x[2 * j], units[j]);
    im[j] = timesPowerOfTwo(x[2 * j + 1], units[j]);
  }
  return { re, im };
}

export function report({ variables, units }: ScaledSystem, findings: Findings, run: RunSummary): AllRootsResult {
  const { paths, start, seed, cost, cancelled } = run;
  const pathsTo = (meetings: readonly Meeting[]): number =>
    meetings.reduce((sum, m): number => sum + m.paths.length, 0);
  const [finite, onCurve] = [pathsTo(findings.roots), pathsTo(findings.onCurves)];
  const { atInfinity } = findings;
  const account = { finite, atInfinity, onCurve, failed: paths - finite - atInfinity - onCurve };
  const solutions = inOrder(findings.roots.map((meeting): PolynomialRoot => toRoot(meeting, units)));
  const status = cancelled ? 'cancelled' : account.failed > 0 ? 'incomplete' : 'converged';
  return {
    ok: status === 'converged',
    warnings: [],
    status,
    message: run.note ?? describe(status, solutions, account, paths, findings.losses),
    variables,
    solutions,
    curvePoints: findings.onCurves.map(({ end }): ComplexPoint => toPoint(end.x, units)),
    failures: findings.losses
      .map(({ path, t, x, cause }): PathFailure => ({ path, t, reason: REASONS[cause], ...toPoint(x, units) }))
      .sort((a, b): number => a.path - b.path),
    paths,
    account,
    start,
    seed,
    cost,
  };
}

function toRoot({ paths, end }: Meeting, units: readonly number[]): PolynomialRoot {
  const { re, im } = toPoint(end.x, units);
  const errors = end.error.map((bound, j): number => timesPowerOfTwo(bound, units[j]));
  const real = isReal(end);
  if (real) im.fill(0);
  const multiplicity = paths.length;
  const size = Math.max(...end.x.map(Math.abs));
  const singular = multiplicity > 1 || (size > 0 && Math.max(...end.error) > NEARLY_SINGULAR * size);
  return { re, im, real, singular, multiplicity, residual: end.residual, error: Math.max(...errors) };
}

/** An order that does not depend on which path found which root. */
function inOrder(roots: readonly PolynomialRoot[]): PolynomialRoot[] {
  return roots.toSorted((a, b): number => {
    if (a.real !== b.real) return a.real ? -1 : 1;
    return compare(a, b, ORDER_TIE) || compare(a, b, 0);
  });
}

function compare(a: ComplexPoint, b: ComplexPoint, tie: number): number {
  for (let j = 0; j < a.re.length; j++) {
    const slack = tie * (Math.abs(a.re[j]) + Math.abs(a.im[j]) + Math.abs(b.re[j]) + Math.abs(b.im[j]));
    if (Math.abs(a.re[j] - b.re[j]) > slack) return a.re[j] - b.re[j];
    if (Math.abs(a.im[j] - b.im[j]) > slack) return a.im[j] - b.im[j];
  }
  return 0;
}

function describe(
  status: AllRootsResult['status'],
  solutions: readonly PolynomialRoot[],
  { atInfinity, onCurve, failed }: PathAccount,
  paths: number,
  losses: readonly Loss[],
): string {
  const real = solutions.filter((root): boolean => root.real).length;
  const multiple = solutions.filter((root): boolean => root.multiplicity > 1).length;
  const kinds = solutions.length === 0 ? '' : ` (${real} real${multiple > 0 ? `, ${multiple} multiple` : ''})`;
  return [
    status === 'cancelled' && `Cancelled with ${counted(failed, 'path')} unfinished, so roots may be missing.`,
    `Found ${counted(solutions.length, 'isolated root')}${kinds} from ${counted(paths, 'path')}.`,
    atInfinity > 0 && `${counted(atInfinity, 'path')} went to infinity.`,
    onCurve > 0 &&
      `${counted(onCurve, 'path')} ended on solution curves, so there are infinitely many other solutions.`,
    status === 'incomplete' &&
      `${counted(failed, 'path')} failed, so roots may be missing: see failures. ${adviceOn(losses)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Another seed changes the paths, but not the points at which they end. */
function adviceOn(losses: readonly Loss[]): string {
  const some = (...causes: Cause[]): boolean => losses.some(({ cause }): boolean => causes.includes(cause));
  if (some('outOfRange'))
    return 'A solution is out of the range of double precision: change the units of the unknowns.';
  if (some('contradictory', 'blurred', 'undecided'))
    return 'Some solutions may be too close for double precision: shift the unknowns towards them, or remove repeated factors.';
  return 'Try another seed or start system.';
}
