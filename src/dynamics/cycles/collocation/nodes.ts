/** Points in [0, 1], the first at 0 and the last at 1, and how to differentiate the polynomial through them. */
export interface Nodes {
  readonly places: Float64Array;
  /** Row k, column j: the slope at point k of the polynomial that is 1 at point j and 0 at the others. */
  readonly slopes: Float64Array;
  /** The slope at each point of the monic polynomial that vanishes at all of them. */
  readonly nodalSlopes: Float64Array;
}

/** The zeros that are sought lie further apart than the cells of this grid. */
const GRID: number = 997;
const BISECTIONS: number = 60;

function legendre(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 0; k < degree; k++) [before, value] = [value, ((2 * k + 1) * x * value - k * before) / (k + 1)];
  return value;
}

/** 0, the zeros of Pₐ − P_b strictly between, and 1, with the Legendre polynomials moved to [0, 1]. */
function nodesOf(a: number, b: number): Nodes {
  const positive = (place: number): boolean => legendre(a, 2 * place - 1) > legendre(b, 2 * place - 1);
  const zeros = [0];
  for (let cell = 1; cell < GRID - 1; cell++) {
    let [low, high] = [cell / GRID, (cell + 1) / GRID];
    if (positive(low) === positive(high)) continue;
    for (let k = 0; k < BISECTIONS; k++) {
      if (positive((low + high) / 2) === positive(low)) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    zeros.push(low);
  }
  const places = Float64Array.from([...zeros, 1]);
  const count = places.length;
  const nodalSlopes = places.map((own) => places.reduce((product, other) => product * (own - other || 1), 1));
  const slopes = new Float64Array(count * count);
  for (let k = 0; k < count; k++) {
    for (let j = 0; j < count; j++) {
      if (j === k) continue;
      slopes[k * count + j] = nodalSlopes[k] / (nodalSlopes[j] * (places[k] - places[j]));
      slopes[k * count + k] -= slopes[k * count + j];
    }
  }
  return { places, slopes, nodalSlopes };
}

/**
 * The steps between the Gauss–Lobatto points of an interval. The solution has order 2·STAGES at the mesh points, and
 * STAGES + 2 between them.
 */
export const STAGES: number = 6;
export const LOBATTO: Nodes = /* @__PURE__ */ nodesOf(STAGES + 1, STAGES - 1);

/** The stages of the Radau IIA method for the variational equation, whose order is 2·RADAU_STAGES − 1. */
export const RADAU_STAGES: number = 6;
/** 0, and the Radau points. */
export const RADAU: Nodes = /* @__PURE__ */ nodesOf(RADAU_STAGES, RADAU_STAGES - 1);
/** The weight of each Radau point in an integral over [0, 1]. The first entry, for 0, is not one. */
export const RADAU_WEIGHTS: Float64Array = /* @__PURE__ */ RADAU.places.map(
  (place) => place / (RADAU_STAGES * legendre(RADAU_STAGES - 1, 2 * place - 1)) ** 2,
);
