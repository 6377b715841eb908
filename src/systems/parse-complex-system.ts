import { checkOptions } from '../core/arguments.js';
import { parseEquations } from '../expression/syntax/parse-equations.js';
import type { ParsedEquations, Polynomial, Term } from '../expression/types.js';
import { type ComplexJacobianWriter, complexSystem } from './complex-system.js';
import { ParameterSet, type ParameterValues } from './parameters.js';
import type { ParseOptions } from './parse.js';
import type { System } from './system.js';

/** A term with the unknowns that it contains. */
interface Monomial extends Term {
  readonly unknowns: readonly number[];
}

function unknownsOf({ exponents }: Term, variables: number): number[] {
  return exponents.flatMap((exponent, j) => (exponent > 0 && j < variables ? [j] : []));
}

/** Polynomials in interleaved complex unknowns, expanded again whenever a parameter changes. */
class ComplexPolynomials {
  private rows: Monomial[][] = [];
  private re: number = 0;
  private im: number = 0;

  constructor(
    private readonly text: ParsedEquations,
    private readonly values: Float64Array,
  ) {
    this.expand();
  }

  residual(z: Float64Array, p: ParameterValues, out: Float64Array): void {
    const rows = this.rowsFor(p);
    out.fill(0);
    for (let i = 0; i < rows.length; i++) {
      for (const term of rows[i]) {
        this.evaluate(term, z, -1);
        out[2 * i] += this.re;
        out[2 * i + 1] += this.im;
      }
    }
  }

  jacobian(z: Float64Array, p: ParameterValues, J: ComplexJacobianWriter): void {
    const rows = this.rowsFor(p);
    for (let i = 0; i < rows.length; i++) {
      for (const term of rows[i]) {
        for (const j of term.unknowns) {
          this.evaluate(term, z, j);
          J.add(i, j, term.exponents[j] * this.re, term.exponents[j] * this.im);
        }
      }
    }
  }

  /** Leaves in `re` and `im` the term's value, with the exponent of the unknown `lowered` one less. */
  private evaluate(term: Monomial, z: Float64Array, lowered: number): void {
    let { re, im } = term;
    for (const j of term.unknowns) {
      for (let left = term.exponents[j] - (j === lowered ? 1 : 0); left > 0; left--) {
        const real = re * z[2 * j] - im * z[2 * j + 1];
        im = re * z[2 * j + 1] + im * z[2 * j];
        re = real;
      }
    }
    this.re = re;
    this.im = im;
  }

  private rowsFor(p: ParameterValues): Monomial[][] {
    const { parameters } = this.text;
    let changed = false;
    for (let k = 0; k < parameters.length; k++) {
      changed ||= p[parameters[k]] !== this.values[k];
      this.values[k] = p[parameters[k]];
    }
    if (changed) this.expand();
    return this.rows;
  }

  private expand(): void {
    const { text } = this;
    const withUnknowns = (term: Term): Monomial => ({ ...term, unknowns: unknownsOf(term, text.variables.length) });
    this.rows = text.polynomials(this.values).map((row) => row.map(withUnknowns));
  }
}

/** A pattern that holds for all values of the parameters, if they enter as polynomials too. */
function sparsityOf(text: ParsedEquations, values: Float64Array): number[][] | undefined {
  let rows: Polynomial[];
  try {
    rows = text.polynomials(values, text.parameters);
  } catch {
    return undefined;
  }
  return rows.map((row) => row.flatMap((term) => unknownsOf(term, text.variables.length)));
}

/**
 * Reads polynomial equations in complex unknowns, with `i` as the imaginary unit, as a real system in their real and
 * imaginary parts: re, im, re, im, … Parameters are real. For other equations, use {@link complexSystem}.
 * @example
 * const F = parseComplexSystem('z^2 = 3 + 4i');
 * F.variables; // ['re(z)', 'im(z)']
 * solve(F, [1, 1]).x; // [2, 1]
 */
export function parseComplexSystem(text: string | readonly string[], options: ParseOptions = {}): System {
  checkOptions('parseComplexSystem', options, ['variables', 'parameters']);
  const { names, values } = new ParameterSet(options.parameters);
  const parsed = parseEquations(text, { variables: options.variables, parameters: names, values });
  if (parsed.bounds)
    throw new TypeError('A complex unknown has no bounds. Give "domain" for its parts, such as re(z).');
  const polynomials = new ComplexPolynomials(parsed, values);
  return complexSystem({
    variables: parsed.variables,
    equations: parsed.equationCount,
    parameters: options.parameters,
    sparsity: sparsityOf(parsed, values),
    f: (z, p, out) => polynomials.residual(z, p, out),
    jacobian: (z, p, J) => polynomials.jacobian(z, p, J),
  });
}
