// Never run: `test/types.test.ts` compiles it, and fails if an operator needs a cast or loses a type.
import {
  type AllRootsResult,
  type Comparison,
  type Cost,
  type Diagram,
  finalResult,
  flow,
  type Homotopy,
  newton,
  type PathEvent,
  type PathResult,
  runningCost,
  type SpecialPoint,
  type StepEvent,
  type System,
  specialPoints,
  steps,
  streamComparison,
  streamRoots,
  traceDiagram,
  track,
} from 'homotrack';
import type { CycleResult, traceCycles } from 'homotrack/dynamics';
import { map, type Observable, type OperatorFunction } from 'rxjs';
import { expectTypeOf } from 'vitest';

declare const H: Homotopy;
declare const F: System;

for (const path of [track(H, [1]), flow(F, [1])]) {
  expectTypeOf(path.pipe(steps())).toEqualTypeOf<Observable<StepEvent>>();
  expectTypeOf(path.pipe(specialPoints())).toEqualTypeOf<Observable<SpecialPoint>>();
  expectTypeOf(path.pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
  expectTypeOf(path.pipe(finalResult())).toEqualTypeOf<Observable<PathResult>>();
}

const diagram = traceDiagram(H, [1], { bounds: [0, 1] });
const branches = diagram.pipe(
  steps(),
  map(({ branch }) => branch),
);
expectTypeOf(branches).toEqualTypeOf<Observable<number>>();
expectTypeOf(diagram.pipe(specialPoints())).toEqualTypeOf<Observable<SpecialPoint>>();
expectTypeOf(diagram.pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
expectTypeOf(diagram.pipe(finalResult())).toEqualTypeOf<Observable<Diagram>>();

const comparison = streamComparison(H, [1], { correctors: { Newton: newton() } });
const labels = comparison.pipe(
  steps(),
  map(({ label }) => label),
);
expectTypeOf(labels).toEqualTypeOf<Observable<string>>();
expectTypeOf(comparison.pipe(specialPoints())).toEqualTypeOf<Observable<SpecialPoint>>();
expectTypeOf(comparison.pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
expectTypeOf(comparison.pipe(finalResult())).toEqualTypeOf<Observable<Comparison>>();

expectTypeOf(streamRoots(F).pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
expectTypeOf(streamRoots(F).pipe(finalResult())).toEqualTypeOf<Observable<AllRootsResult>>();

declare const cycles: ReturnType<typeof traceCycles>;
expectTypeOf(cycles.pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
expectTypeOf(cycles.pipe(finalResult())).toEqualTypeOf<Observable<CycleResult>>();

// Any other stream whose events have a `type`.
declare const other: Observable<
  | { type: 'step'; period: number; cost: Cost }
  | { type: 'point'; point: { kind: 'torus' } }
  | { type: 'end'; result: { ending: string } }
>;
expectTypeOf(other.pipe(steps())).toEqualTypeOf<Observable<{ type: 'step'; period: number; cost: Cost }>>();
expectTypeOf(other.pipe(specialPoints())).toEqualTypeOf<Observable<{ kind: 'torus' }>>();
expectTypeOf(other.pipe(runningCost())).toEqualTypeOf<Observable<Cost>>();
expectTypeOf(other.pipe(finalResult())).toEqualTypeOf<Observable<{ ending: string }>>();

// Away from any stream, an operator is that of a path.
const alone = finalResult();
expectTypeOf(alone).toEqualTypeOf<OperatorFunction<PathEvent, PathResult>>();
