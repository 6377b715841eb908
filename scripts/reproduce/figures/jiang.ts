// Iteration counts from N. Jiang, W. Bao, L. Xing and W. Li, "A stochastic column-block gradient descent method for
// solving nonlinear systems of equations", arXiv:2507.13855, tables 3.1 and 3.2.
import type { Series } from '../table.js';

export interface JiangSeries extends Series {
  readonly method: 'GD' | 'SGD' | 'SCBN' | 'SCBGD';
  readonly q?: number;
  readonly alpha?: number;
}

export const JIANG_SIZES: readonly number[] = [200, 400, 600, 800, 1000];

export const BROYDEN: readonly JiangSeries[] = [
  { method: 'GD', printed: [201, 203, 205, 206, 208] },
  {
    method: 'SGD',
    q: 10,
    printed: [3653, 7455, 11306, 15177, 19118],
    least: [3623, 7417, 11251, 15115, 19033],
    most: [3721, 7507, 11432, 15337, 19269],
  },
  {
    method: 'SCBN',
    q: 100,
    alpha: 100,
    printed: [352, 721, 1102, 1480, 1862],
    least: [345, 713, 1093, 1469, 1858],
    most: [357, 751, 1125, 1498, 1924],
  },
  {
    method: 'SCBGD',
    q: 10,
    printed: [3509, 7220, 10963, 14783, 18612],
    least: [3468, 7177, 10926, 14712, 18525],
    most: [3620, 7265, 11168, 14925, 18776],
  },
];

export const TRIDIAGONAL: readonly JiangSeries[] = [
  { method: 'GD', printed: [15507, 15680, 15771, 15825, 15861] },
  { method: 'SGD', q: 100, printed: [11079, 15719, null, null, null] },
  { method: 'SCBN', q: 100, alpha: 105, printed: [28549, 60221, 86223, 114276, 144472] },
  { method: 'SCBGD', q: 100, printed: [11953, 15215, 17486, 28128, 30515] },
];
