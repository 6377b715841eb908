import { counted } from '../core/phrases.js';
import type { Warning } from '../core/warning.js';
import type { PathSample } from './events.js';

/** The bytes that the kept paths of one call may take: 512 MB. */
export const KEPT_BYTES: number = 2 ** 29;
/** What a sample's objects take besides its numbers. */
const OVERHEAD: number = 500;
/** Fewer samples than this would no longer show a curve. */
const LEAST_SAMPLES: number = 16;

export function bytesOf({ x, tangent }: PathSample): number {
  return OVERHEAD + 8 * (x.length + (tangent?.length ?? 0));
}

/** A path's samples, in bounded memory. Whenever they outgrow it, every other one goes. The first and the latest stay. */
export class KeptPath {
  samples: PathSample[] = [];
  private stride: number = 1;
  private seen: number = 0;

  constructor(private readonly bytes: number) {}

  add(sample: PathSample): void {
    if (this.seen > 0 && (this.seen - 1) % this.stride !== 0) this.samples.pop();
    if (this.samples.length >= Math.max(2 * LEAST_SAMPLES, this.bytes / bytesOf(sample))) {
      this.samples = this.samples.filter((_, k) => k % 2 === 0);
      this.stride *= 2;
    }
    this.samples.push(sample);
    this.seen++;
  }

  get warning(): Warning | undefined {
    if (this.stride === 1) return undefined;
    const message = `The kept path would have outgrown its memory, so it holds one in every ${counted(this.stride, 'step')}. The stream has them all.`;
    return { kind: 'path-thinned', message };
  }
}
