import { checkOptions, isArrayLike, optionalFunction, wrongArgument } from '../core/arguments.js';
import { system } from './define.js';
import type { Shape, VectorResult } from './definitions.js';
import type { JacobianWriter } from './jacobian-writer.js';
import type { ParameterValues } from './parameters.js';
import type { System } from './system.js';

/** Where a complex `jacobian` callback puts its entries. Those that it does not set are zero. */
export interface ComplexJacobianWriter {
  /** Sets ∂F_row/∂z_column to re + i·im. Indices start at 0 and count complex numbers. */
  set(row: number, column: number, re: number, im: number): void;
  /** Adds to an entry. */
  add(row: number, column: number, re: number, im: number): void;
}

/** F(z) as functions. Sizes and `sparsity` count complex numbers; vectors are interleaved: re, im, re, im, … */
export interface ComplexSystemDefinition extends Shape {
  /** Returns F(z), or sets every entry of `out`. */
  f(z: Float64Array, p: ParameterValues, out: Float64Array): VectorResult;
  /** The complex derivatives. Leave it out if F has none, as with |z| or conjugates: finite differences still work. */
  jacobian?(z: Float64Array, p: ParameterValues, J: ComplexJacobianWriter): void;
}

/** By the Cauchy–Riemann equations, the complex entry a + ib is the real block [a −b; b a]. */
class BlockWriter implements ComplexJacobianWriter {
  target!: JacobianWriter;

  set(row: number, column: number, re: number, im: number): void {
    this.write('set', 2 * row, 2 * column, re, im);
  }

  add(row: number, column: number, re: number, im: number): void {
    this.write('add', 2 * row, 2 * column, re, im);
  }

  private write(how: keyof JacobianWriter, i: number, j: number, re: number, im: number): void {
    if (typeof im !== 'number') throw wrongArgument(`The fourth argument of J.${how}`, 'the imaginary part', im);
    this.target[how](i, j, re);
    this.target[how](i, j + 1, -im);
    this.target[how](i + 1, j, im);
    this.target[how](i + 1, j + 1, re);
  }
}

/**
 * A complex system as a real one of twice the size, in real and imaginary parts (Booth 1949, eqs. 3–7). Every
 * corrector can solve it. Its unknowns and equations are interleaved: re, im, re, im, …
 * @example
 * // z² = i
 * const F = complexSystem({ variables: ['z'], f: ([a, b]) => [a * a - b * b, 2 * a * b - 1] });
 * solve(F, [1, 1]).x; // [0.7071…, 0.7071…]
 */
export function complexSystem(definition: ComplexSystemDefinition): System {
  checkOptions('complexSystem', definition, ['variables', 'equations', 'parameters', 'sparsity', 'f', 'jacobian']);
  const { f, jacobian, ...shape } = definition;
  optionalFunction('jacobian', jacobian);
  // The shape is checked as it was given, so that an error names the user's own sizes and indices.
  const { variables, variableCount, equationCount } = system({ ...shape, f });
  const writer = new BlockWriter();
  const doubled = (row: ArrayLike<number>): number[] => Array.from(row).flatMap((j) => [2 * j, 2 * j + 1]);
  return system({
    variables: Array.isArray(shape.variables)
      ? variables.flatMap((name) => [`re(${name})`, `im(${name})`])
      : 2 * variableCount,
    equations: 2 * equationCount,
    parameters: shape.parameters,
    sparsity: shape.sparsity && Array.from(shape.sparsity, doubled).flatMap((row) => [row, row]),
    f,
    jacobian:
      jacobian &&
      ((z, p, J): void => {
        writer.target = J;
        const returned: unknown = jacobian(z, p, writer);
        if (isArrayLike(returned)) throw new TypeError('A complex jacobian must call J.set, not return a matrix.');
      }),
  });
}
