import { parseHomotopy, trackPath } from 'homotrack';
import { runAuto } from './auto.js';
import { duration, fastest, header, isolated, peakMemory, ratio, row, succeeded } from './measure.js';

// The Brusselator on an interval of length L, with fixed ends. Three modes turn unstable as L goes from 0.4 to 1.7.
const [A, B, DU, DV] = [2, 5.45, 0.008, 0.004];
const [FROM, TO] = [0.4, 1.7];
/** AUTO stores the Jacobian densely, and takes minutes beyond this. */
const LARGEST_FOR_AUTO: number = 400;

export function stability(): void {
  header('unknowns', 'Hopf points and stability', 'AUTO-07p', 'over AUTO', 'peak memory');
  for (const unknowns of [100, 200, 400, 20_000]) isolated('stabilityRow', unknowns);
}

export function stabilityRow(unknowns: number): void {
  const points = unknowns / 2;
  const inner = Array.from({ length: points }, (_, i) => i + 1);
  const diffusion = (name: string, i: number, edge: number): string => {
    const at = (j: number): string | number => (j < 1 || j > points ? edge : `${name}${j}`);
    return `${(points + 1) ** 2}/L^2*(${at(i - 1)} - 2*${at(i)} + ${at(i + 1)})`;
  };
  const equations = inner.flatMap((i) => [
    `${DU}*${diffusion('u', i, A)} + ${A} - ${B + 1}*u${i} + u${i}^2*v${i}`,
    `${DV}*${diffusion('v', i, B / A)} + ${B}*u${i} - u${i}^2*v${i}`,
  ]);
  const H = parseHomotopy(equations, { variables: inner.flatMap((i) => [`u${i}`, `v${i}`]), parameter: 'L' });
  const start = inner.flatMap(() => [A, B / A]);
  const follow = (): void => {
    const result = succeeded(trackPath(H, start, { from: FROM, to: TO, detect: ['hopf'], stability: true }));
    checkHopfPoints(points, result.warnings.length > 0 ? [] : result.points.map(({ t }) => t));
  };
  const ours = fastest(follow, 2, unknowns <= LARGEST_FOR_AUTO ? 40 : 1);
  const theirs = unknowns <= LARGEST_FOR_AUTO ? autoSeconds(points) : undefined;
  row(unknowns, duration(ours), duration(theirs), ratio(theirs, ours), peakMemory());
}

/** Mode k turns unstable where its trace vanishes. AUTO prints six digits. */
function checkHopfPoints(points: number, found: number[]): void {
  const exact = [1, 2, 3].map(
    (k) => 2 * (points + 1) * Math.sin((k * Math.PI) / (2 * points + 2)) * Math.sqrt((DU + DV) / (B - 1 - A * A)),
  );
  if (found.length !== 3 || exact.some((L, k) => Math.abs(found[k] - L) > 1e-5)) {
    throw new Error(`The Hopf points are ${exact}, not ${found}.`);
  }
}

/** With exact derivatives, no test for folds, and steps as long as ours. */
function autoSeconds(points: number): number | undefined {
  const func = `S = ${(points + 1) ** 2}/PAR(1)**2
IF (IJAC > 0) DFDU = 0
DO I = 1, NDIM
  D = MERGE(${DU}D0, ${DV}D0, MOD(I, 2) == 1)*S
  EDGE = MERGE(${A}D0, ${B / A}D0, MOD(I, 2) == 1)
  BEND = MERGE(U(MAX(I - 2, 1)), EDGE, I > 2) - 2*U(I) + MERGE(U(MIN(I + 2, NDIM)), EDGE, I < NDIM - 1)
  F(I) = D*BEND
  IF (IJAC == 0) CYCLE
  DFDU(I, I) = -2*D
  IF (I > 2) DFDU(I, I - 2) = D
  IF (I < NDIM - 1) DFDU(I, I + 2) = D
  IF (IJAC == 2) DFDP(I, 1) = -2*D*BEND/PAR(1)
END DO
DO I = 1, NDIM, 2
  FLUX = U(I)**2*U(I + 1) - ${B}D0*U(I)
  F(I:I + 1) = F(I:I + 1) + [${A} - U(I) + FLUX, -FLUX]
  IF (IJAC == 0) CYCLE
  BYU = 2*U(I)*U(I + 1) - ${B}D0
  DFDU(I, I:I + 1) = DFDU(I, I:I + 1) + [BYU - 1, U(I)**2]
  DFDU(I + 1, I:I + 1) = DFDU(I + 1, I:I + 1) - [BYU, U(I)**2]
END DO`;
  const start = `U(1::2) = ${A}\nU(2::2) = ${B / A}D0\nPAR(1) = ${FROM}D0`;
  const [run] = runAuto({ func, start }, [{ NDIM: 2 * points, JAC: 1, ILP: 0, DS: 0.05, DSMAX: 0.13, RL1: TO }]) ?? [];
  if (!run) return undefined;
  checkHopfPoints(
    points,
    run.points.filter(({ type }) => type === 'HB').map(({ values }) => values[0]),
  );
  return run.seconds;
}
