import { brief, counted } from '../core/phrases.js';
import type { Warning } from '../core/warning.js';
import type { Cost } from '../linalg/cost.js';
import { totalDegree } from './algebra/exponents.js';
import { ascendingOrder } from './algebra/order.js';
import type { ScaledSystem } from './algebra/scaling.js';
import { timesPowerOfTwo } from './algebra/scaling.js';
import { isWithin } from './domain.js';
import {
  type Cause,
  type Classification,
  type Endpoint,
  type FailedPath,
  REASONS,
} from './gathering/classification.js';
import { isReal } from './gathering/conjugates.js';
import type { RootPlan } from './plan.js';
import type { AllRootsResult, ComplexPoint, PathAccount, PathFailure, PolynomialRoot } from './result.js';
import type { FiniteEnd } from './tracking/outcome.js';

/** What is known of a run beside where its paths ended. */
export interface RunSummary extends Pick<AllRootsResult, 'paths' | 'start' | 'seed'> {
  readonly cost: Cost;
  readonly cancelled: boolean;
  /** Says why there were no paths. */
  readonly note?: string;
}

type ReportedSystem = ScaledSystem & Pick<RootPlan, 'domain'>;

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

export function report(system: ReportedSystem, ends: Classification, run: RunSummary): AllRootsResult {
  const { variables, units } = system;
  const { paths, start, seed, cost, cancelled } = run;
  const pathsTo = (endpoints: readonly Endpoint[]): number =>
    endpoints.reduce((sum, m): number => sum + m.paths.length, 0);
  const [finite, onCurve] = [pathsTo(ends.roots), pathsTo(ends.onCurves)];
  const atInfinity = ends.atInfinity + ends.atPoles;
  const account = { finite, atInfinity, onCurve, failed: paths - finite - atInfinity - onCurve };
  const solutions = inOrder(ends.roots.map((endpoint): PolynomialRoot => toRoot(endpoint, system)));
  const status = cancelled ? 'cancelled' : account.failed > 0 ? 'incomplete' : 'converged';
  return {
    ok: status === 'converged',
    warnings: [...warningsOf(system, onCurve, run), ...clusterWarnings(ends.roots, units)],
    status,
    message: run.note ?? describe(status, solutions, account, paths, ends),
    variables,
    solutions,
    curvePoints: ends.onCurves.map(({ end }): ComplexPoint => toPoint(end.x, units)),
    failures: ends.failures
      .map(({ path, t, x, cause }): PathFailure => ({ path, t, reason: REASONS[cause], ...toPoint(x, units) }))
      .sort((a, b): number => a.path - b.path),
    paths,
    account,
    start,
    seed,
    cost,
  };
}

function toRoot({ paths, end }: Endpoint, { variables, units, domain }: ReportedSystem): PolynomialRoot {
  const { re, im } = toPoint(end.x, units);
  const real = isReal(end);
  if (real) im.fill(0);
  const multiplicity = paths.length;
  const size = largest(end.x);
  const singular = multiplicity > 1 || (size > 0 && largest(end.error) > NEARLY_SINGULAR * size);
  const root = { re, im, real, singular, multiplicity, residual: end.residual, error: errorOf(end, units) };
  if (domain) {
    const errors = end.error.map((bound, j): number => timesPowerOfTwo(bound, units[j]));
    Object.assign(root, { inDomain: real && isWithin(domain, re, errors) });
  }
  if (!real) return root;
  return Object.defineProperty(root, 'values', {
    value: Object.fromEntries(variables.map((name, j) => [name, re[j]])),
  });
}

/** The largest error of an unknown, in the user's units. It takes in every root that the end may stand for. */
function errorOf({ error, spread }: FiniteEnd, units: readonly number[]): number {
  let most = 0;
  for (let j = 0; j < units.length; j++)
    most = Math.max(most, timesPowerOfTwo(error[j] + (spread?.[j] ?? 0), units[j]));
  return most;
}

function largest(values: readonly number[]): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

function warningsOf({ equations }: ScaledSystem, onCurve: number, { note, cancelled }: RunSummary): Warning[] {
  const kind = 'not-isolated';
  if (onCurve > 0) {
    const message =
      'The equations also hold along curves or surfaces, which are not among the roots: curvePoints has samples of them.';
    return [{ kind, message }];
  }
  const isContradiction = equations.some((terms): boolean => terms.length > 0 && totalDegree(terms) === 0);
  return note !== undefined && !cancelled && !isContradiction ? [{ kind, message: note }] : [];
}

function clusterWarnings(roots: readonly Endpoint[], units: readonly number[]): Warning[] {
  const errors = roots.filter(({ end }) => end.spread !== undefined).map(({ end }) => errorOf(end, units));
  if (errors.length === 0) return [];
  const message =
    `${counted(errors.length, 'multiple root')} may stand for distinct roots within ${brief(largest(errors), 2)}, which ` +
    'double precision cannot tell apart. To be sure, write the equations as products, or shift the unknowns to that point.';
  return [{ kind: 'possible-cluster', message }];
}

/** An order that does not depend on which path found which root. */
function inOrder(roots: readonly PolynomialRoot[]): PolynomialRoot[] {
  // This puts nearly all in their places, so that few need comparing.
  const order = ascendingOrder(Float64Array.from(roots, ({ re }): number => re[0]));
  const sorted = Array.from(order, (k): PolynomialRoot => roots[k]);
  const kinds = [sorted.filter(({ real }): boolean => real), sorted.filter(({ real }): boolean => !real)];
  return kinds.flatMap((kind) => kind.sort((a, b): number => compare(a, b, ORDER_TIE) || compare(a, b, 0)));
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
  { onCurve, failed }: PathAccount,
  paths: number,
  { atInfinity, atPoles, failures }: Classification,
): string {
  const real = solutions.filter((root): boolean => root.real).length;
  const multiple = solutions.filter((root): boolean => root.multiplicity > 1).length;
  const inside = solutions.filter((root): boolean => root.inDomain === true).length;
  const counts = [
    `${real} real`,
    solutions[0]?.inDomain !== undefined && `${inside} in the domain`,
    multiple > 0 && `${multiple} multiple`,
  ];
  const kinds = solutions.length === 0 ? '' : ` (${counts.filter(Boolean).join(', ')})`;
  return [
    status === 'cancelled' && `Cancelled with ${counted(failed, 'path')} unfinished, so roots may be missing.`,
    `Found ${counted(solutions.length, 'isolated root')}${kinds} from ${counted(paths, 'path')}.`,
    atInfinity > 0 && `${counted(atInfinity, 'path')} went to infinity.`,
    atPoles > 0 && `${counted(atPoles, 'path')} ended where a denominator is zero.`,
    onCurve > 0 &&
      `${counted(onCurve, 'path')} ended on solution curves, so there are infinitely many other solutions.`,
    status === 'incomplete' &&
      `${counted(failed, 'path')} failed, so roots may be missing: see failures. ${adviceOn(failures)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Another seed changes the paths, but not the points at which they end. */
function adviceOn(failures: readonly FailedPath[]): string {
  const some = (...causes: Cause[]): boolean => failures.some(({ cause }): boolean => causes.includes(cause));
  if (some('outOfRange'))
    return 'A solution is out of the range of double precision: change the units of the unknowns.';
  if (some('contradictory', 'imprecise', 'undecided'))
    return 'Some solutions may be too close for double precision: shift the unknowns towards them, or write the equations as products.';
  return 'Try another seed or start system.';
}
