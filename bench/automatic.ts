import { automatic, trackPath } from 'homotrack';
import { RIVALS } from '../scripts/reproduce/correctors.js';
import { bratu, cyclic, integralEquation, reactor } from '../scripts/reproduce/paths.js';
import { duration, fastest, header, ratio, row, succeeded } from './measure.js';

/** The correctors take turns, so that none pays for the compiler's warm-up alone. A turn lasts at least this many seconds. */
const TURN: number = 0.03;
const ROUNDS: number = 4;

/** Whether the time of `automatic()` follows its flops. */
export function automaticChoice(): void {
  const paths = [
    reactor(),
    cyclic(2048),
    bratu(30, 2),
    bratu(10, 3),
    integralEquation(300, true),
    integralEquation(100, false),
  ];
  header('path', 'automatic', 'newton', 'fastest other', 'time over fastest', 'flops over fewest');
  for (const { label, H, start, options } of paths) {
    const entries = [{ label: 'automatic', corrector: automatic() }, ...RIVALS];
    const runs = entries.map(
      ({ corrector }) =>
        () =>
          succeeded(trackPath(H, start, { ...options, corrector })),
    );
    const [ownFlops, ...flops] = runs.map((run) => run().cost.flops);
    const rounds = Array.from({ length: ROUNDS }, () => runs.map((run) => fastest(run, TURN, 1)));
    const [own, ...seconds] = runs.map((_, k) => Math.min(...rounds.map((round) => round[k])));
    const least = Math.min(...seconds);
    const winner = `${RIVALS[seconds.indexOf(least)].label}: ${duration(least)}`;
    row(label, duration(own), duration(seconds[0]), winner, ratio(own, least), ratio(ownFlops, Math.min(...flops)));
  }
}
