import { finiteNumber } from '../../../core/arguments.js';
import { brief } from '../../../core/phrases.js';
import { readPoint, withValues } from '../../../systems/names.js';
import type { Homotopy } from '../../../systems/system.js';
import type { CurveSample } from '../types.js';

/** A point as the tracker has it: x, the first parameter and on a Hopf curve κ = ω², with the second parameter as t. */
export interface Tracked {
  readonly x: Float64Array;
  readonly t: number;
}

/** Translates between the points of a curve as users see them, and as the tracker does. */
export class Coordinates {
  readonly names: readonly [string, string];

  constructor(
    private readonly H: Homotopy,
    freed: string,
    readonly kind: 'fold' | 'hopf',
  ) {
    this.names = [H.parameter, freed];
  }

  /** The names of the tracker's unknowns. */
  get variables(): string[] {
    return [...this.H.variables, this.names[0], ...(this.kind === 'hopf' ? ['the square of the frequency'] : [])];
  }

  /** The point with `details` before its place. */
  sample<Details extends object>({ x: z, t }: Tracked, details: Details): Details & CurveSample {
    const n = this.H.variableCount;
    const parameters = { [this.names[0]]: z[n], [this.names[1]]: t };
    const frequency = this.kind === 'hopf' && { frequency: Math.sqrt(Math.max(z[n + 1], 0)) };
    return withValues({ parameters, x: z.slice(0, n), ...frequency, ...details }, this.H);
  }

  tracked({ x, parameters, frequency = 0 }: CurveSample): Tracked {
    const rest = [parameters[this.names[0]], ...(this.kind === 'hopf' ? [frequency ** 2] : [])];
    return { x: Float64Array.from([...x, ...rest]), t: parameters[this.names[1]] };
  }

  /** A checked copy of a point that may have been through JSON. */
  read<Item extends Omit<CurveSample, 'values'>>(argument: string, item: Item): Item & CurveSample {
    for (const name of this.names) finiteNumber(`${argument}.parameters.${name}`, item?.parameters?.[name]);
    const frequency = this.kind === 'hopf' ? finiteNumber(`${argument}.frequency`, item.frequency) : undefined;
    const { frequency: _, ...rest } = item;
    const x = readPoint(`${argument}.x`, item.x, this.H);
    return withValues({ ...rest, x, ...(frequency !== undefined && { frequency }) } as Item, this.H);
  }

  /** Both parameters' values, in words. */
  place({ parameters }: Pick<CurveSample, 'parameters'>): string {
    return this.names.map((name) => `${name} = ${brief(parameters[name], 7)}`).join(', ');
  }
}
