import { copyRun } from '../../../linalg/kernels/workspace.js';
import type { FactorizationFactory } from '../../../linalg/lu/factorization.js';
import type { SparsePattern } from '../../../linalg/pattern.js';
import type { Model } from '../../../systems/model.js';
import type { TimeResolution } from '../../../systems/time-differences.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import { BlockLu } from './block-lu.js';
import type { DiscreteOrbit } from './discrete-orbit.js';
import { Layout } from './layout.js';
import { LOBATTO, STAGES } from './nodes.js';
import type { OrbitPolynomial } from './orbit-polynomial.js';
import { PhaseConditions } from './phase-conditions.js';

const POINTS: number = STAGES + 1;
/** An unknown that keeps its sign is measured by its own size where it is below this many units. */
const SMALL: number = 1e-3;
/** The slope that the first point's defect adds at each other point, per unit of that defect. */
const CARRIED: Float64Array = /* @__PURE__ */ LOBATTO.nodalSlopes.map((slope) => slope / LOBATTO.nodalSlopes[0]);
/** Equation k of an interval is Σⱼ WEIGHTS[k, j]·xⱼ = duration·(Hₖ − CARRIED[k]·H₀). */
const WEIGHTS: Float64Array = /* @__PURE__ */ LOBATTO.slopes.map(
  (slope, at) => slope - CARRIED[Math.floor(at / POINTS)] * LOBATTO.slopes[at % POINTS],
);

/**
 * The periodic orbits near a reference orbit, as equations for the tracker: collocation at the Gauss–Lobatto points of
 * each interval, which unlike that at Gauss points keeps its order on stiff problems (Ascher and Weiss 1984). The
 * unknowns are x at those points in `units`, and the intervals' durations as multiples of the reference's.
 */
export class Collocation implements Model {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern;
  readonly residualFlops: number;
  readonly jacobianFlops: number;
  readonly layout: Layout;
  readonly factorization: FactorizationFactory = (matrix, cost) => new BlockLu(matrix, this.layout, this.sizes, cost);
  /** The size of each unknown where that is far below 1 and matters; else 1. */
  readonly sizes: Float64Array;
  private readonly durations: Float64Array;
  readonly phase: PhaseConditions;
  /** x and H at one node. */
  private readonly state: Float64Array;
  private readonly rate: Float64Array;
  /** How far one unknown has come at each point of an interval. */
  private readonly rises: Float64Array = new Float64Array(POINTS);
  private readonly nodes: number;
  /** H at all nodes, and the unknowns and t that it belongs to. */
  private readonly rates: Float64Array;
  private readonly evaluated: Float64Array;
  /** H or ∂H/∂t at all nodes, in `units`. */
  private readonly scaledRates: Float64Array;
  private readonly scaledSlopes: Float64Array;
  private readonly slope: Float64Array;
  /** ∂H/∂x at the first node of an interval, and at a later one. */
  private readonly first: Float64Array;
  private readonly later: Float64Array;
  private readonly entries: Float64Array;
  /** The factor that takes each entry of ∂H/∂x to `units`. */
  private readonly conversion: Float64Array;

  constructor(
    private readonly field: VectorField,
    reference: OrbitPolynomial,
    readonly units: Float64Array,
    private readonly resolution: TimeResolution,
  ) {
    const n = field.size;
    const layout = Layout.of(field, reference.intervals);
    const nodes = layout.blocks * STAGES + 1;
    this.layout = layout;
    this.variables = this.equations = layout.size;
    this.pattern = layout.pattern;
    this.residualFlops = 3 * STAGES * layout.size;
    this.jacobianFlops = 2 * this.pattern.columnIndex.length;
    this.durations = reference.orbit.durations;
    const unknowns = this.pack(reference.orbit);
    this.phase = new PhaseConditions(layout, reference, units, unknowns, field.cost);
    this.sizes = new Float64Array(layout.size).fill(1);
    for (let a = 0; a < n; a++) {
      for (let node = 0; node < nodes && reference.keepsSign(a, units[a]); node++) {
        const j = layout.nodeAt(node) + a;
        this.sizes[j] = Math.min(Math.abs(unknowns[j]) / SMALL, 1);
      }
    }
    this.nodes = nodes;
    [this.state, this.rate, this.slope] = rowsOf(3, n);
    this.evaluated = new Float64Array(layout.size + 1).fill(Number.NaN);
    [this.rates, this.scaledRates, this.scaledSlopes] = rowsOf(3, nodes * n);
    [this.first, this.later] = rowsOf(2, layout.source.length);
    this.entries = new Float64Array(field.pattern.columnIndex.length);
    const { rowStart, columnIndex } = layout.local;
    this.conversion = new Float64Array(columnIndex.length);
    for (let a = 0; a < n; a++) {
      for (let e = rowStart[a]; e < rowStart[a + 1]; e++) this.conversion[e] = units[columnIndex[e]] / units[a];
    }
  }

  /** An orbit on this mesh, or a direction, as the unknowns followed by t. */
  pack({ t, durations, nodes }: DiscreteOrbit): Float64Array {
    const { layout, units } = this;
    const n = units.length;
    const y = new Float64Array(layout.size + 1);
    for (let node = 0; node * n < nodes.length; node++) {
      const at = layout.nodeAt(node);
      for (let a = 0; a < n; a++) y[at + a] = nodes[node * n + a] / units[a];
    }
    for (let i = 0; i <= layout.blocks; i++) {
      y[layout.durationAt(i)] = durations[i % layout.blocks] / this.durations[i % layout.blocks];
    }
    y[layout.size] = t;
    return y;
  }

  /** The same for a direction, which is made to meet the phase conditions. */
  packDirection(direction: DiscreteOrbit): Float64Array {
    const y = this.pack(direction);
    this.phase.conform(y);
    return y;
  }

  unpack(z: Float64Array, t: number): DiscreteOrbit {
    const { layout, units } = this;
    const n = units.length;
    const nodes = new Float64Array(this.nodes * n);
    for (let node = 0; node < this.nodes; node++) {
      const at = layout.nodeAt(node);
      for (let a = 0; a < n; a++) nodes[node * n + a] = z[at + a] * units[a];
    }
    return { t, durations: this.durations.map((duration, i) => duration * z[layout.durationAt(i)]), nodes };
  }

  residual(z: Float64Array, t: number, out: Float64Array): void {
    const { blocks, stride, overlap } = this.layout;
    const { rises } = this;
    const n = this.units.length;
    this.evaluate(z, t);
    this.writeRates(z, this.scaledRates, out);
    for (let i = 0; i < blocks; i++) {
      const origin = i * stride;
      for (let a = 0; a < n; a++) {
        for (let j = 1; j <= STAGES; j++) rises[j] = z[origin + 1 + j * n + a] - z[origin + a];
        for (let k = 1; k <= STAGES; k++) {
          let sum = 0;
          for (let j = 1; j <= STAGES; j++) sum += WEIGHTS[k * POINTS + j] * rises[j];
          out[origin + (k - 1) * n + a] += sum;
        }
      }
      out[origin + stride - 1] = this.phase.residual(i, z);
    }
    for (let a = 0; a < overlap; a++) out[blocks * stride + a] = z[blocks * stride + a] - z[a];
  }

  dt(z: Float64Array, t: number, out: Float64Array): void {
    const { field, state, rate, units, slope, scaledSlopes } = this;
    this.evaluate(z, t);
    for (let node = 0; node < this.nodes; node++) {
      this.visit(node);
      field.dt(state, t, rate, this.resolution, slope);
      for (let a = 0; a < units.length; a++) scaledSlopes[node * units.length + a] = slope[a] / units[a];
    }
    out.fill(0);
    this.writeRates(z, scaledSlopes, out);
  }

  jacobian(z: Float64Array, t: number, values: Float64Array): void {
    const { layout, first, later, scaledRates } = this;
    const { rowStart, rows: n } = layout.local;
    const { diagonal } = layout;
    let at = 0;
    this.evaluate(z, t);
    this.linearize(0, t, later);
    for (let i = 0; i < layout.blocks; i++) {
      const reference = this.durations[i];
      const duration = reference * z[layout.durationAt(i)];
      copyRun(later, 0, first, 0, first.length);
      for (let k = 1; k <= STAGES; k++) {
        this.linearize(i * STAGES + k, t, later);
        for (let a = 0, rate = i * STAGES * n; a < n; a++, rate++) {
          const begin = rowStart[a];
          const end = rowStart[a + 1];
          for (let e = begin; e < end; e++) values[at++] = duration * CARRIED[k] * first[e];
          values[at - end + diagonal[a]] += WEIGHTS[k * POINTS];
          values[at++] = reference * (CARRIED[k] * scaledRates[rate] - scaledRates[rate + k * n]);
          for (let j = 1; j < k; j++) values[at++] = WEIGHTS[k * POINTS + j];
          for (let e = begin; e < end; e++) values[at++] = -duration * later[e];
          values[at - end + diagonal[a]] += WEIGHTS[k * POINTS + k];
          for (let j = k + 1; j <= STAGES; j++) values[at++] = WEIGHTS[k * POINTS + j];
        }
      }
      at = this.phase.writeRow(i, values, at);
    }
    for (let a = 0; a < layout.overlap; a++) {
      values[at++] = -1;
      values[at++] = 1;
    }
  }

  /** Brings the rates to these unknowns, unless they are there. */
  private evaluate(z: Float64Array, t: number): void {
    const { evaluated, layout, state, rate, rates, units, scaledRates } = this;
    const n = units.length;
    let same = evaluated[z.length] === t;
    for (let j = 0; same && j < z.length; j++) same = evaluated[j] === z[j];
    if (same) return;
    for (let node = 0; node < this.nodes; node++) {
      const at = layout.nodeAt(node);
      for (let a = 0; a < n; a++) state[a] = z[at + a] * units[a];
      this.field.rate(state, t, rate);
      for (let a = 0; a < n; a++) {
        rates[node * n + a] = rate[a];
        scaledRates[node * n + a] = rate[a] / units[a];
      }
    }
    evaluated.set(z);
    evaluated[z.length] = t;
  }

  /** Brings `state` and `rate` to a node of the latest evaluation. */
  private visit(node: number): void {
    const { state, rate, rates, evaluated, units } = this;
    for (let a = 0, at = this.layout.nodeAt(node); a < units.length; a++) {
      state[a] = evaluated[at + a] * units[a];
      rate[a] = rates[node * units.length + a];
    }
  }

  /** Writes the part of each collocation equation that is linear in the rates. Time does not run backwards. */
  private writeRates(z: Float64Array, rates: Float64Array, out: Float64Array): void {
    const { layout } = this;
    const n = this.units.length;
    for (let i = 0; i < layout.blocks; i++) {
      const stretch = z[layout.durationAt(i)];
      const duration = stretch > 0 ? stretch * this.durations[i] : Number.NaN;
      for (let k = 1, row = i * layout.stride; k <= STAGES; k++) {
        for (let a = 0, at = i * STAGES * n; a < n; a++, at++) {
          out[row++] = duration * (CARRIED[k] * rates[at] - rates[at + k * n]);
        }
      }
    }
  }

  /** out ← ∂H/∂x at a node, in `units` and in the order of `layout.local`. */
  private linearize(node: number, t: number, out: Float64Array): void {
    const { entries, conversion } = this;
    const { source } = this.layout;
    this.visit(node);
    this.field.jacobian(this.state, t, this.rate, entries);
    for (let e = 0; e < out.length; e++) out[e] = source[e] < 0 ? 0 : entries[source[e]] * conversion[e];
  }
}

/** Vectors that share one buffer. */
function rowsOf(count: number, length: number): Float64Array[] {
  const all = new Float64Array(count * length);
  return Array.from({ length: count }, (_, k) => all.subarray(k * length, (k + 1) * length));
}
