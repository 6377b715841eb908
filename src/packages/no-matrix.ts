/** Takes the place of ml-matrix in a bundle made with the condition `homotrack-no-matrix`. */
export const Matrix: { from1DArray(): never } = {
  from1DArray(): never {
    throw new Error('The jacobian method needs ml-matrix. Bundle without the condition "homotrack-no-matrix".');
  },
};
