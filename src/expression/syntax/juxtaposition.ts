import { Op } from '../operations.js';
import { Token } from './characters.js';
import { builtIns } from './functions.js';
import { Binding, type OperatorStack } from './operator-stack.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

const LABEL_AFTER: RegExp = /[([]\d+[)\]][ \t]*$/my;
const LABEL_BEFORE: RegExp = /[([]\d+[)\]][ \t]/y;
const FORTRAN_EXPONENT: RegExp = /[dD][-+]\d/y;
const SPACED_EXPONENT: RegExp = / +[eE][-+]\d|[eE](?: +[-+]|[-+] +)\d/y;
const TIMES_TEN: RegExp = /[xX]10(?:(?:\^|\*\*)\(?[-−+]|[⁻⁺])/y;
const CALL: RegExp = /[ \t]*\(/y;

function checkAfterNumber(scanner: Scanner, symbols: SymbolTable): void {
  const { previousToken: number, token, start } = scanner;
  if (scanner.matches(SPACED_EXPONENT, scanner.previousEnd) && !symbols.isDeclared(token)) {
    scanner.fail(`This could be an exponent. Write it with no space, or write ${number}*${token} for a product.`);
  }
  if (start > scanner.previousEnd) {
    if (!number.endsWith('.')) return;
    scanner.fail(
      `"${number}" could be a list number or a factor. Remove it, or write * after it.`,
      scanner.previousStart,
    );
  }
  if (scanner.kind !== Token.Name || symbols.isDeclared(token)) return;
  if (scanner.matches(FORTRAN_EXPONENT, start) || (number.includes('.') && /^[dD]\d+$/.test(token))) {
    scanner.fail(
      `This could be a Fortran exponent. Write e in place of ${token[0]}, or ${number}*${token} for a product.`,
    );
  }
  // In a series of unknowns, x10 has company.
  if (scanner.matches(TIMES_TEN, start) && !symbols.entries.some(({ spelling }) => /^[xX]\d/.test(spelling))) {
    scanner.fail(`This could be a power of ten. Write ${number}*10 for that, or ${number}*${token} for a product.`);
  }
  if (/^_\d/.test(token) || (number === '0' && /^x[\da-f]+$/i.test(token))) {
    scanner.fail(`Write numbers in plain decimal digits, or ${number}*${token} for a product.`);
  }
}

/**
 * The current token starts an operand straight after another. Refuses the pair unless a product is all that it can
 * mean, as in 2x, 2(x + 1), (a)(b) and x sin(y).
 */
export function checkJuxtaposition(scanner: Scanner, symbols: SymbolTable, equationStart: number): void {
  const { kind, previousKind, token, previousToken } = scanner;
  if (kind === Token.Number) {
    const separator = previousKind === Token.Number ? ', or remove the space if it separates thousands' : '';
    scanner.fail(`An operator is missing before this number. Write * for a product or ^ for a power${separator}.`);
  }
  if (scanner.start > scanner.previousEnd) {
    const reason = 'This could be an equation number or a factor. Remove it, or write * for a product.';
    if (scanner.matches(LABEL_AFTER, scanner.start)) scanner.fail(reason);
    if (scanner.matches(LABEL_BEFORE, equationStart) && scanner.previousEnd === LABEL_BEFORE.lastIndex - 1) {
      scanner.fail(reason, equationStart);
    }
  }
  if (previousKind === Token.Number) checkAfterNumber(scanner, symbols);
  if (previousKind !== Token.Name || kind === Token.Root || previousToken === 'π') return;
  if (kind === Token.Name && builtIns().has(token.toLowerCase()) && scanner.matches(CALL, scanner.end)) return;
  scanner.fail(`An operator is missing between "${previousToken}" and "${token}". For a product, write *.`);
}

/** Refuses a product without * where readers disagree on whether a division, a power or a root takes it in. */
export function checkReach(scanner: Scanner, { ops, bindings }: OperatorStack): void {
  const touching = scanner.start === scanner.previousEnd && scanner.previousKind !== Token.Close;
  for (let k = ops.length - 1; k >= 0 && bindings[k] >= Binding.Product; k--) {
    if (ops[k] === Op.Divide) {
      scanner.fail('A product without * after a division is ambiguous: for 1/2x, write 1/(2*x) or (1/2)*x.');
    }
    if (touching && ops[k] === Op.Power) {
      scanner.fail('A product without * after a power is ambiguous: for a^2x, write a^(2*x) or a^2*x.');
    }
    if (touching && bindings[k] === Binding.Root && scanner.kind !== Token.Root) {
      scanner.fail('It is ambiguous where this root ends: for √2x, write √(2*x) or √2*x.');
    }
    if (bindings[k] === Binding.Product) return;
  }
}
