export { Gmres, type Preconditioner } from './krylov/gmres.js';
export { Lsqr } from './krylov/lsqr.js';
