export type { Signal } from '../core/pacer.js';
export { ParseError } from '../expression/parse-error.js';
export type { Block } from './block.js';
export type { Curvature } from './curvature.js';
export { homotopy, system } from './define.js';
export type { HomotopyDefinition, MatrixResult, Shape, SystemDefinition, VectorResult } from './definitions.js';
export type { Domain } from './domain.js';
export type { JacobianUse } from './equations.js';
export {
  fixedPointHomotopy,
  linearHomotopy,
  newtonHomotopy,
} from './homotopies.js';
export type { JacobianWriter, MatrixLike } from './jacobian-writer.js';
export { homotopyIn, type ParameterRange, parameterHomotopy } from './moving-parameters.js';
export type { Point, Values } from './names.js';
export type { ParameterValues } from './parameters.js';
export { type ParseHomotopyOptions, type ParseOptions, parseHomotopy, parseSystem } from './parse.js';
export { type OdeModel, parseOde } from './parse-ode.js';
export type { Homotopy, Problem, System } from './system.js';
