// AssemblyScript. `Workspace` in src/linalg/kernels/workspace.ts documents these functions.
export {
  addScattered,
  clear,
  copyBlock,
  divideByUnitUpper,
  scale,
  substituteBackward,
  substituteForward,
} from './fronts';
export { subtractProduct } from './matrix-matrix';
export { multiply, subtractOuter, subtractTransposed } from './matrix-vector';
export { HEAP_START } from './memory';
