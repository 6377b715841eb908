import type { Block } from '../graph/block.js';
import type { Output } from '../graph/outputs.js';
import { type Inputs, SingularPoint } from '../graph/singular-point.js';
import { Op } from '../operations.js';
import type { Kernel } from './program.js';

/** Whether any entry from `start` up to `end` is NaN. */
export function hasNaN(values: Float64Array, start: number, end: number): boolean {
  for (let k = start; k < end; k++) if (Number.isNaN(values[k])) return true;
  return false;
}

/** Computes a block's derivatives again, slowly, where its compiled code gave NaN. */
export class Repairer {
  private readonly block: Block;
  private readonly outputs: readonly Output[];
  private readonly point: SingularPoint;

  constructor(block: Block, outputs: readonly Output[]) {
    this.block = block;
    this.outputs = outputs;
    this.point = new SingularPoint(block);
  }

  /** Stores one member's outputs again, at the positions that are `faulty`. */
  repair(inputs: Inputs, member: number, faulty: (position: number) => boolean, out: Float64Array): void {
    const { block, point } = this;
    let moved = false;
    for (const { store, node, address, limit } of this.outputs) {
      const position = block.indexAt(address, member);
      if (!faulty(position)) continue;
      if (!moved) point.moveTo(inputs, member);
      moved = true;
      const plain = point.value(node);
      const value = Number.isNaN(plain) && limit ? limit(point) : plain;
      out[position] = store === Op.AddValue ? out[position] + value : value;
    }
  }
}

/** A kernel of derivatives that fills `length` entries, followed by a repair of those that are NaN. */
export function withRepair(
  kernel: Kernel,
  length: number,
  blocks: readonly Block[],
  outputsOf: (block: Block, place: number) => Output[],
): Kernel {
  if (!blocks.some((block) => block.mayBeSingular)) return kernel;
  let repairers: Repairer[] | undefined;
  const repair = (inputs: Inputs, out: Float64Array): void => {
    repairers ??= blocks.map((block, place) => new Repairer(block, outputsOf(block, place)));
    const marks = new Uint8Array(length);
    for (let k = 0; k < length; k++) {
      if (!Number.isNaN(out[k])) continue;
      marks[k] = 1;
      out[k] = 0;
    }
    const faulty = (position: number): boolean => marks[position] === 1;
    repairers.forEach((repairer, place) => {
      for (let member = 0; member < blocks[place].members; member++) repairer.repair(inputs, member, faulty, out);
    });
  };
  return (x, t, p, out, w): void => {
    kernel(x, t, p, out, w);
    if (hasNaN(out, 0, length)) repair({ x, t, p, w: w ?? p }, out);
  };
}
