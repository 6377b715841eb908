// Iteration counts from N. Andrei, "Gradient flow algorithm for systems of nonlinear equations", tables 1a to 6.

export type Variant = 'FG' | 'P' | 'F' | 'Z';

/** One of tables 1 to 5. A line of counts has one for each of `steps`, and a last one for h = 1/‖F‖². */
export interface Example {
  readonly id: string;
  readonly steps: readonly number[];
  /** The size for each line. Without it, the lines are the problem's starts. */
  readonly sizes?: readonly number[];
  readonly counts: Readonly<Record<Variant, readonly (readonly number[])[]>>;
}

export const EXAMPLES: readonly Example[] = [
  {
    id: 'andrei-combustion',
    steps: [1e6, 1e7, 1e8, 1e9, 1e10],
    counts: {
      FG: [
        [670, 115, 63, 57, 57, 328],
        [752, 197, 144, 139, 138, 403],
        [702, 148, 94, 89, 88, 403],
        [719, 164, 111, 105, 105, 790],
      ],
      P: [
        [653, 100, 48, 43, 41, 314],
        [658, 105, 52, 48, 47, 310],
        [657, 104, 51, 46, 46, 362],
        [809, 133, 68, 62, 59, 724],
      ],
      F: [
        [927, 370, 315, 310, 309, 595],
        [921, 364, 309, 304, 303, 582],
        [973, 416, 361, 356, 355, 684],
        [1784, 809, 712, 702, 701, 1373],
      ],
      Z: [
        [768, 87, 19, 12, 11, 309],
        [632, 74, 18, 14, 14, 303],
        [632, 74, 18, 14, 14, 355],
        [632, 74, 18, 14, 14, 701],
      ],
    },
  },
  {
    id: 'andrei-reaction',
    steps: [1e1, 1e2, 1e3, 1e4, 1e5],
    counts: {
      FG: [
        [21, 12, 10, 10, 10, 10],
        [21, 12, 10, 9, 9, 10],
        [244, 234, 232, 232, 232, 237],
        [137, 127, 125, 125, 125, 126],
      ],
      P: [
        [19, 10, 9, 8, 8, 8],
        [19, 10, 8, 8, 8, 8],
        [154, 145, 143, 143, 143, 148],
        [192, 181, 179, 179, 179, 188],
      ],
      F: [
        [16, 7, 5, 5, 5, 5],
        [17, 7, 6, 5, 5, 6],
        [24, 14, 12, 12, 12, 16],
        [21, 11, 9, 9, 9, 9],
      ],
      Z: [
        [14, 5, 3, 3, 3, 5],
        [15, 5, 4, 4, 4, 5],
        [18, 6, 5, 5, 5, 12],
        [17, 6, 5, 5, 5, 9],
      ],
    },
  },
  {
    id: 'andrei-circuit',
    steps: [1e1, 1e2, 1e3, 1e4, 1e5],
    counts: {
      FG: [
        [142, 50, 40, 38, 38, 27],
        [173, 60, 47, 45, 45, 56],
        [256, 146, 133, 131, 131, 132],
        [600, 500, 489, 487, 487, 488],
      ],
      P: [
        [123, 32, 22, 20, 20, 21],
        [151, 39, 26, 24, 24, 26],
        [218, 108, 96, 94, 94, 94],
        [497, 397, 386, 384, 384, 385],
      ],
      F: [
        [113, 22, 12, 10, 10, 11],
        [140, 27, 15, 12, 12, 14],
        [135, 25, 13, 11, 11, 12],
        [124, 24, 14, 12, 11, 13],
      ],
      Z: [
        [108, 10, 6, 4, 4, 10],
        [132, 16, 7, 5, 4, 12],
        [129, 19, 6, 5, 5, 11],
        [46, 15, 6, 5, 5, 11],
      ],
    },
  },
  {
    id: 'andrei-robot',
    steps: [1e1, 1e2, 1e3, 1e4, 1e5],
    counts: {
      FG: [
        [9, 4, 3, 3, 3, 3],
        [10, 6, 5, 5, 5, 5],
        [13, 8, 7, 7, 6, 7],
        [15, 11, 10, 10, 9, 12],
      ],
      P: [
        [9, 5, 4, 3, 3, 4],
        [11, 7, 6, 6, 6, 6],
        [13, 9, 8, 8, 8, 8],
        [16, 11, 10, 10, 10, 14],
      ],
      F: [
        [9, 4, 3, 3, 3, 3],
        [11, 6, 5, 5, 5, 6],
        [13, 8, 7, 7, 7, 8],
        [18, 13, 12, 12, 12, 16],
      ],
      Z: [
        [9, 4, 3, 3, 3, 3],
        [10, 6, 5, 5, 5, 5],
        [11, 7, 6, 6, 6, 7],
        [14, 9, 9, 9, 9, 12],
      ],
    },
  },
  {
    id: 'andrei-quadratic',
    steps: [1e1, 1e2, 1e3, 1e4, 1e5],
    sizes: [100, 150, 200],
    counts: {
      FG: [
        [176, 43, 28, 25, 25, 613],
        [274, 57, 34, 30, 28, 1600],
        [378, 71, 38, 34, 32, 3152],
      ],
      P: [
        [246, 114, 99, 96, 95, 681],
        [409, 192, 169, 165, 164, 1732],
        [586, 279, 247, 242, 241, 3357],
      ],
      F: [
        [746, 614, 599, 597, 596, 1179],
        [1824, 1607, 1584, 1581, 1580, 3145],
        [3473, 3166, 3134, 3130, 3129, 6242],
      ],
      Z: [
        [155, 23, 8, 6, 6, 596],
        [249, 32, 9, 7, 7, 1580],
        [350, 42, 11, 7, 7, 3129],
      ],
    },
  },
];

/** A line of table 6. `agrees` is false where no known reading of the paper gives its counts for FG and P. */
export type Case = readonly [name: string, n: number, h: number, fg: number, p: number, z: number, agrees: boolean];

/** The 22 of its 36 lines whose problems could be identified. */
export const CASES: readonly Case[] = [
  ['quadratic', 100, 1e5, 25, 95, 6, true],
  ['quadratic', 200, 1e5, 32, 241, 7, true],
  ['quadratic', 300, 1e5, 37, 411, 7, true],
  ['rosenbrock', 100, 1e4, 6, 6, 4, false],
  ['rosenbrock', 500, 1e4, 6, 6, 4, false],
  ['white-holst', 100, 1e5, 8, 9, 4, false],
  ['white-holst', 500, 1e5, 6, 7, 4, false],
  ['brown', 200, 1e5, 6, 6, 5, true],
  ['diagonal', 100, 1e5, 11, 11, 7, false],
  ['diagonal', 500, 1e5, 13, 13, 8, false],
  ['broyden', 200, 1e5, 5, 5, 4, true],
  ['heart-1', 8, 1e5, 23, 56, 20, false],
  ['heart-2', 8, 1e5, 5, 5, 3, false],
  ['heart-3', 8, 1e5, 18, 17, 9, false],
  ['heart-4', 8, 1e5, 13, 15, 7, false],
  ['heart-5', 8, 1e5, 11, 517, 7, false],
  ['boundary', 100, 1e6, 10, 10, 10, true],
  ['boundary', 200, 1e6, 85, 85, 85, true],
  ['integral', 100, 1e5, 3, 3, 3, true],
  ['ignition', 100, 1e5, 4, 4, 3, true],
  ['ignition', 400, 1e5, 4, 4, 3, true],
  ['trigonometric', 100, 1e5, 10, 10, 9, false],
];
