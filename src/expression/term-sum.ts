/** A term of a polynomial that is being expanded. */
export interface Monomial {
  re: number;
  im: number;
  /** The sum of the sizes of all that was added into the coefficient, which bounds its rounding error. */
  size: number;
  /** Pairs of a variable and its exponent, in ascending order of variable. */
  readonly powers: readonly number[];
}

/** Terms by their powers, joined into a string. The constant term has the empty key. */
export type TermSum = Map<string, Monomial>;

/** A coefficient this much smaller than what cancelled in it is rounding error, as in 0.1 + 0.2 − 0.3. */
const ROUNDING: number = 2 * Number.EPSILON;

/** Whether a number has at most 16 significant bits. It was then not rounded, and holds no part so small as to split a root unseen. */
export function isShort(value: number): boolean {
  const stretched = (2 ** 37 + 1) * value;
  return stretched - (stretched - value) === value;
}

export function singleTerm(re: number, im: number, powers: readonly number[] = []): TermSum {
  const sum: TermSum = new Map();
  addTerm(sum, powers.join(), { re, im, size: Math.abs(re) + Math.abs(im), powers });
  return sum;
}

/** Adds a term, which the sum then owns. */
export function addTerm(sum: TermSum, key: string, term: Monomial): void {
  const known = sum.get(key);
  if (!known) {
    if (term.re !== 0 || term.im !== 0) sum.set(key, term);
    return;
  }
  const exact = Number.isSafeInteger(known.re) && Number.isSafeInteger(term.re) && known.im === 0 && term.im === 0;
  known.re += term.re;
  known.im += term.im;
  known.size += term.size;
  const left = Math.abs(known.re) + Math.abs(known.im);
  if (left === 0 || (!exact && left < ROUNDING * known.size)) sum.delete(key);
}

function multiplyPowers(a: readonly number[], b: readonly number[]): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const variable = Math.min(i < a.length ? a[i] : Infinity, j < b.length ? b[j] : Infinity);
    let exponent = 0;
    if (a[i] === variable) {
      exponent += a[i + 1];
      i += 2;
    }
    if (b[j] === variable) {
      exponent += b[j + 1];
      j += 2;
    }
    merged.push(variable, exponent);
  }
  return merged;
}

/** The product, or nothing as soon as it has more than `limit` terms. */
export function multiplySums(a: TermSum, b: TermSum, limit: number): TermSum | undefined {
  const product: TermSum = new Map();
  for (const u of a.values()) {
    for (const v of b.values()) {
      const powers = multiplyPowers(u.powers, v.powers);
      const re = u.re * v.re - u.im * v.im;
      const im = u.re * v.im + u.im * v.re;
      addTerm(product, powers.join(), { re, im, size: Math.abs(re) + Math.abs(im), powers });
    }
    if (product.size > limit) return undefined;
  }
  return product;
}

/** Divides in place by re + i·im. */
export function divideSum(sum: TermSum, re: number, im: number): TermSum {
  const modulus = Math.hypot(re, im);
  const cosine = re / modulus;
  const sine = im / modulus;
  for (const term of sum.values()) {
    const real = (term.re * cosine + term.im * sine) / modulus;
    term.im = (term.im * cosine - term.re * sine) / modulus;
    term.re = real;
    term.size /= modulus;
  }
  return sum;
}

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function constantOf(sum: TermSum): Complex | undefined {
  return sum.size === 0 ? { re: 0, im: 0 } : sum.size === 1 ? sum.get('') : undefined;
}

export function copySum(sum: TermSum): TermSum {
  return new Map(Array.from(sum, ([key, term]) => [key, { ...term }]));
}
