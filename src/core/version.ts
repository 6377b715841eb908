/** The version of this package, for code that cannot read package.json. A test keeps the two equal. */
export const VERSION: string = '0.1.0';
