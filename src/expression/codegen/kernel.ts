import { CHUNK_LENGTH, generateChunks } from './chunks.js';
import { interpret } from './interpreter.js';
import { generateLoop } from './loop.js';
import type { Kernel, Program, RangeKernel } from './program.js';
import { hasSimdForm, simdKernelOf } from './simd.js';

/** Runs after which generating and optimising a long program has a fair chance of paying for itself. */
const RUNS_BEFORE_GENERATING: number = 2000;
/** Machine code for a longer program takes seconds to make, and does not fit the processor's caches. */
const LONGEST_GENERATED: number = 50_000;
/** With fewer members, copying in and out costs what SIMD saves. */
const FEWEST_FOR_SIMD: number = 1000;
/** Compiling to SIMD takes about as long as running so many members, and looking through their indices so many calls. */
const MEMBERS_BEFORE_SIMD: number = 500_000;
const CALLS_BEFORE_SIMD: number = 10;

let generationAllowed: boolean | undefined;

/** Tries once only, since a browser reports each attempt that its content security policy forbids. */
function mayGenerate(): boolean {
  try {
    generationAllowed ??= new Function('return true')() === true;
  } catch {
    generationAllowed = false;
  }
  return generationAllowed;
}

/** Interprets a program at first, and turns to generated code once it has been run often. */
export function rangeKernelOf(program: Program): RangeKernel {
  let run = interpret(program);
  if (program.ops.length > LONGEST_GENERATED || !mayGenerate()) return run;
  let runsLeft = RUNS_BEFORE_GENERATING;
  return (x, t, p, out, values, w, from, to): void => {
    if (runsLeft > 0) {
      runsLeft -= to - from;
      if (runsLeft <= 0) run = generateChunks(program);
    }
    run(x, t, p, out, values, w, from, to);
  };
}

/** Runs a loop as JavaScript at first, and turns to SIMD once it has been run often. */
function loopKernelOf(program: Program): Kernel {
  let run = generateLoop(program);
  if (program.members < FEWEST_FOR_SIMD || !hasSimdForm(program)) return run;
  let membersLeft = MEMBERS_BEFORE_SIMD + CALLS_BEFORE_SIMD * program.members;
  return (x, t, p, out, w): void => {
    if (membersLeft > 0) {
      membersLeft -= program.members;
      if (membersLeft <= 0) run = simdKernelOf(program) ?? run;
    }
    run(x, t, p, out, w);
  };
}

function wholeKernelOf(program: Program): Kernel {
  if (program.ops.length <= CHUNK_LENGTH && mayGenerate()) return loopKernelOf(program);
  const { members } = program;
  const run = rangeKernelOf(program);
  return (x, t, p, out, w): void => run(x, t, p, out, out, w ?? p, 0, members);
}

/** One function that runs all the programs. */
export function kernelOf(programs: readonly Program[]): Kernel {
  const kernels = programs.map(wholeKernelOf);
  if (kernels.length === 1) return kernels[0];
  return (x, t, p, out, w): void => {
    for (let k = 0; k < kernels.length; k++) kernels[k](x, t, p, out, w);
  };
}
