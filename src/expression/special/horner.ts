/** The value at z of the polynomial with these coefficients, the highest power first. */
export function horner(coefficients: readonly number[], z: number): number {
  let sum = 0;
  for (let k = 0; k < coefficients.length; k++) sum = sum * z + coefficients[k];
  return sum;
}
