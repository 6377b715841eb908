import { expect, test } from 'vitest';
import { grouped } from '../../src/core/phrases.js';

test.each([0, 7, 999, 1000, 20_480, 100_000, 1_234_567, -1000, -100, 999_999_999_999_999])(
  'groups the digits of %i as the English locale does',
  (whole) => expect(grouped(whole)).toBe(whole.toLocaleString('en-US')),
);
