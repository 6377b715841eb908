// Small square matrices, stored row by row.

/** out ← a·b */
export function multiplyInto(a: Float64Array, b: Float64Array, n: number, out: Float64Array): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      out[i * n + j] = sum;
    }
  }
}

/** Turns `a` into the R of a = Q·R, by Givens rotations, and writes Q. */
export function orthogonalize(a: Float64Array, n: number, q: Float64Array): void {
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) q[i * n + j] = i === j ? 1 : 0;
  for (let j = 0; j < n - 1; j++) {
    for (let i = j + 1; i < n; i++) {
      const length = Math.sqrt(a[j * n + j] ** 2 + a[i * n + j] ** 2);
      if (a[i * n + j] === 0 || length === 0) continue;
      const cosine = a[j * n + j] / length;
      const sine = a[i * n + j] / length;
      rotate(a, j * n + j, i * n + j, 1, n - j, cosine, sine);
      rotate(q, j, i, n, n, cosine, sine);
      a[i * n + j] = 0;
    }
  }
}

/** Makes `a` zero below its first subdiagonal, by rotations that keep its eigenvalues. */
export function reduceToHessenberg(a: Float64Array, n: number): void {
  for (let j = 0; j < n - 2; j++) {
    for (let top = j + 1, i = j + 2; i < n; i++) {
      if (a[i * n + j] === 0) continue;
      const length = Math.hypot(a[top * n + j], a[i * n + j]);
      const cosine = a[top * n + j] / length;
      const sine = a[i * n + j] / length;
      rotate(a, top * n + j, i * n + j, 1, n - j, cosine, sine);
      rotate(a, top, i, n, n, cosine, sine);
      a[i * n + j] = 0;
    }
  }
}

function rotate(
  m: Float64Array,
  p: number,
  q: number,
  step: number,
  count: number,
  cosine: number,
  sine: number,
): void {
  for (let k = 0; k < count * step; k += step) {
    const first = m[p + k];
    m[p + k] = cosine * first + sine * m[q + k];
    m[q + k] = cosine * m[q + k] - sine * first;
  }
}

/** Reflects the rows or the columns of `m` by I − w·wᵀ. They start `apart` from each other, with entries `step` apart. */
export function reflect(m: Float64Array, w: Float64Array, apart: number, step: number): void {
  const n = w.length;
  for (let line = 0; line < n * apart; line += apart) {
    let sum = 0;
    for (let k = 0; k < n; k++) sum += w[k] * m[line + k * step];
    for (let k = 0; k < n; k++) m[line + k * step] -= sum * w[k];
  }
}
