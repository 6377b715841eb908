import { expect, test } from 'vitest';
import { tableSection } from '../../scripts/reproduce/markdown.js';
import { performanceRatios, profileChart, shareWithin } from '../../scripts/reproduce/profile.js';
import { publishedTables } from '../../scripts/reproduce/published.js';
import { countCell, failuresOf, randomCell, roundedCell } from '../../scripts/reproduce/table.js';

test('the quick subset of every published table holds', () => {
  const tables = [...publishedTables('quick')];
  expect(tables.flatMap(failuresOf)).toEqual([]);
  expect(new Set(tables.map(({ title }) => title.split(/[ ,]/)[0]))).toEqual(
    new Set(['Hao', 'Jiang', 'Booth', 'Etter', 'Andrei']),
  );
});

test('a difference holds only with a reason', () => {
  const series = { printed: [100], least: [95], most: [110] };
  const holding = [countCell(7, 7), countCell(null, null), roundedCell(50, 51), randomCell(series, 0, 104.2)];
  const failing = [
    countCell(7, 6),
    roundedCell(50, 52),
    roundedCell(50, null),
    randomCell(series, 0, 112),
    randomCell(series, 0, null),
  ];
  expect(holding.filter(({ holds }) => !holds)).toEqual([]);
  expect(failing.filter(({ holds }) => holds)).toEqual([]);
});

test('a table shows both figures, notes each reason once, and names what fails', () => {
  const cells = [roundedCell(5, 6), roundedCell(8, 9), countCell(3, null)];
  const table = { title: 'T', introduction: 'I', header: ['', 'a', 'b', 'c'], rows: [{ label: 'GD', cells }] };
  expect(tableSection(table)).toContain('| GD | 5 / 6<sup>a</sup> | 8 / 9<sup>a</sup> | 3 / –<sup>b</sup> |');
  expect(failuresOf(table)).toEqual(['T, GD, c: expected 3, got –']);
});

test('a profile measures each run against its cheapest solver, and never counts a failure', () => {
  const ratios = performanceRatios([
    [10, 40, Infinity, Infinity],
    [30, 20, 5, Infinity],
  ]);
  expect(ratios).toEqual([
    [1, 2, Infinity, Infinity],
    [3, 1, 1, Infinity],
  ]);
  expect([1, 2, Infinity].map((factor) => shareWithin(ratios[0], factor))).toEqual([0.25, 0.5, 0.5]);
  const chart = profileChart([{ label: 'a < b', family: 'Descent', ratios: ratios[0] }]);
  expect(chart).toMatch(/^<svg xmlns=.*a &lt; b/s);
});
