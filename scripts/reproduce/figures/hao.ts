// Iteration counts from W. Hao, "A gradient descent method for solving a system of nonlinear equations",
// Applied Mathematics Letters 112 (2021) 106739, tables 1 to 4.
import type { Series } from '../table.js';

/** Stochastic descent draws `share` of the equations. */
export interface HaoSeries extends Series {
  readonly method: 'Newton' | 'GD' | 'SGD';
  readonly share?: number;
  readonly g?: 'x' | 'x^3' | 'sin x';
}

/** The columns of tables 2 to 4. */
export const HAO_SIZES: readonly number[] = [16, 32, 64, 128, 256, 512, 1024, 2048];

/** Its columns are the starts of `hao-sphere`. */
export const SPHERE: readonly HaoSeries[] = [
  { method: 'Newton', printed: [8, 7, 9, 7, null, null, 13] },
  { method: 'GD', printed: [101, 23, 116, 22, 88, 102, 31] },
];

export const CHAIN: readonly HaoSeries[] = [
  { method: 'Newton', printed: [7, 7, 7, 7, 7, 7, 7, 7] },
  { method: 'GD', printed: [56, 54, 52, 51, 52, 52, 50, 52] },
  {
    method: 'SGD',
    share: 0.5,
    printed: [118, 130, 140, 143, 150, 158, 161, 165],
    least: [121, 132, 142, 148, 152, 155, 160, 162],
    most: [134, 139, 150, 154, 158, 160, 163, 165],
  },
  {
    method: 'SGD',
    share: 0.25,
    printed: [233, 263, 275, 287, 301, 314, 323, 327],
    least: [212, 255, 264, 285, 298, 311, 319, 328],
    most: [250, 276, 293, 303, 309, 321, 330, 333],
  },
];

export const ORTHOGONAL: readonly HaoSeries[] = [
  { method: 'Newton', printed: [6, 6, 6, 6, 6, 6, 6, 6] },
  { method: 'GD', printed: [6, 6, 6, 6, 6, 6, 6, 6] },
  {
    method: 'SGD',
    share: 0.5,
    printed: [20, 24, 22, 26, 34, 33, 37, 35],
    least: [16, 17, 22, 25, 26, 29, 30, 32],
    most: [26, 30, 31, 31, 34, 34, 36, 39],
  },
];

export const MANIFOLD: readonly HaoSeries[] = [
  { g: 'x', method: 'Newton', printed: [9, 10, 11, 12, 13, 13, 14, 15] },
  { g: 'x', method: 'GD', printed: [9, 10, 11, 12, 13, 13, 14, 15] },
  {
    g: 'x',
    method: 'SGD',
    share: 0.5,
    printed: [10, 11, 12, 13, 14, 15, 16, 17],
    least: [10, 11, 12, 13, 14, 15, 16, 17],
    most: [10, 11, 12, 13, 14, 15, 16, 17],
  },
  { g: 'x^3', method: 'Newton', printed: [12, 14, 15, 17, 18, 20, 21, 23] },
  { g: 'x^3', method: 'GD', printed: [12, 14, 15, 17, 18, 20, 21, 23] },
  {
    g: 'x^3',
    method: 'SGD',
    share: 0.5,
    printed: [16, 19, 22, 27, 31, 34, 39, 43],
    least: [15, 19, 22, 26, 30, 33, 37, 42],
    most: [17, 20, 24, 28, 32, 37, 40, 44],
  },
  { g: 'sin x', method: 'Newton', printed: [9, 10, 11, 11, 12, 13, 14, 15] },
  { g: 'sin x', method: 'GD', printed: [9, 10, 11, 11, 12, 13, 14, 15] },
  {
    g: 'sin x',
    method: 'SGD',
    share: 0.5,
    printed: [9, 10, 11, 12, 13, 14, 15, 16],
    least: [9, 10, 11, 12, 13, 14, 15, 16],
    most: [9, 10, 11, 12, 13, 14, 15, 16],
  },
];
