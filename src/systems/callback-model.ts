import { describe, isArrayLike } from '../core/arguments.js';
import { LONG_VECTOR } from '../linalg/kernels/arena.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { HomotopyDefinition, VectorResult } from './definitions.js';
import { isMatrix, OrderedWriter, ValueWriter } from './jacobian-writer.js';
import { callbackLines } from './lines.js';
import type { Model } from './model.js';
import type { ParameterValues } from './parameters.js';

/** Marks entries of `out` before a callback's first call. So large that adding to it leaves the mark. */
const UNSET: number = 1.2345678e308;

/** Sees that a callback's result, returned or written in place, ends up whole in `out`. */
class VectorReceiver {
  private trusted: boolean = false;

  constructor(private readonly name: string) {}

  prepare(out: Float64Array): Float64Array {
    return this.trusted ? out : out.fill(UNSET);
  }

  receive(result: VectorResult, out: Float64Array): void {
    if (result !== undefined && result !== out) this.copy(result, out);
    if (this.trusted) return;
    // An entry that is never set would stay 0, and pass for a solved equation.
    const unset = out.indexOf(UNSET);
    if (unset >= 0) {
      throw new TypeError(
        `${this.name} must return its ${out.length} values or set every entry of out, but did not set out[${unset}].`,
      );
    }
    this.trusted = true;
  }

  private copy(result: unknown, out: Float64Array): void {
    // An arrow function that ends in an assignment returns a number without meaning to.
    if (typeof result === 'number') {
      if (out.length === 1) out[0] = result;
      return;
    }
    const values = isMatrix(result) ? result.to1DArray() : result;
    if (!isArrayLike(values) || values.length !== out.length) {
      const hint = this.name === 'f' && isArrayLike(values) ? ' If that is intended, say so with `equations`.' : '';
      throw new TypeError(`${this.name} must return ${out.length} values, but returned ${describe(values)}.${hint}`);
    }
    for (let i = 0; i < out.length; i++) {
      const value = values[i];
      if (typeof value !== 'number') throw new TypeError(`${this.name} returned ${describe(value)} at index ${i}.`);
      out[i] = value;
    }
  }
}

/** A callback may take a vector's `buffer` for its own, as a new array's is. So it gets a copy of a view into an arena. */
class StandIn {
  /** Absent while a callback has it, since that callback may itself follow a path of the same homotopy. */
  private idle: Float64Array | undefined = undefined;

  /** Where a callback is to write in place of `vector`. */
  forWriting(vector: Float64Array): Float64Array {
    if (vector.length < LONG_VECTOR || vector.byteOffset === 0) return vector;
    const { idle } = this;
    this.idle = undefined;
    return idle?.length === vector.length ? idle : new Float64Array(vector.length);
  }

  forReading(vector: Float64Array): Float64Array {
    const own = this.forWriting(vector);
    if (own !== vector) own.set(vector);
    return own;
  }

  /** Takes back what stood in for `vector`. */
  release(own: Float64Array, vector: Float64Array): void {
    if (own !== vector) this.idle = own;
  }
}

/** The model of a user's callbacks. */
export function callbackModel(
  callbacks: HomotopyDefinition,
  variables: number,
  equations: number,
  pattern: SparsePattern | undefined,
  p: ParameterValues,
): Model {
  const { dt, jvp, vjp } = callbacks;
  // Bound, the hot callbacks are compiled on their own. Copied into their callers, they would leave no room for `J.set`.
  const [f, jacobian] = [callbacks.f.bind(undefined), callbacks.jacobian?.bind(undefined)];
  const writer = pattern ? new OrderedWriter(pattern) : new ValueWriter(equations, variables);
  const [value, slope, forward, backward] = ['f', 'dt', 'jvp', 'vjp'].map((name) => new VectorReceiver(name));
  const [input, output] = [new StandIn(), new StandIn()];
  function evaluate(callback: typeof f, receiver: VectorReceiver, x: Float64Array, t: number, out: Float64Array): void {
    const point = input.forReading(x);
    const own = output.forWriting(out);
    receiver.receive(callback(point, t, receiver.prepare(own), p), own);
    if (own !== out) out.set(own);
    input.release(point, x);
    output.release(own, out);
  }
  // A callback's arithmetic cannot be seen, so the flop model charges two operations for each Jacobian entry.
  const flops = 2 * (pattern ? pattern.columnIndex.length : variables * equations);
  return {
    variables,
    equations,
    pattern,
    residualFlops: flops,
    jacobianFlops: flops,
    residual: (x, t, out) => evaluate(f, value, x, t, out),
    dt: dt && ((x, t, out) => evaluate(dt, slope, x, t, out)),
    jvp: jvp && ((x, t, v, out) => forward.receive(jvp(x, t, v, forward.prepare(out), p), out)),
    vjp: vjp && ((x, t, w, out) => backward.receive(vjp(x, t, w, backward.prepare(out), p), out)),
    jacobian:
      jacobian &&
      ((x, t, values): void => {
        writer.open(values.fill(0));
        const point = input.forReading(x);
        const result = jacobian(point, t, writer, p);
        if (result !== undefined && (result as unknown) !== writer) writer.copy(result);
        input.release(point, x);
      }),
    ...callbackLines(callbacks, { variables, pattern }, writer, p),
  };
}
