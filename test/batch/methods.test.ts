import * as homotrack from 'homotrack';
import { expect, test } from 'vitest';
import { numberIn } from '../../src/batch/method-description.js';
import { CORRECTORS, createCorrector, createPredictor, createStep, PREDICTORS } from '../../src/batch/methods.js';
import * as correctors from '../../src/correctors/index.js';
import * as predictors from '../../src/predictors/index.js';

const { parseHomotopy, parseSystem, solve, stochasticGradientDescent, trackPath } = homotrack;
const F = parseSystem('x^2 + y = 3; x + 3y^2 = 13');

test('the tables hold every corrector and predictor of the library', () => {
  expect(CORRECTORS.map(({ name }) => name).sort()).toEqual(Object.keys(correctors).sort());
  expect(PREDICTORS.map(({ name }) => name).sort()).toEqual(Object.keys(predictors).sort());
});

test.each(CORRECTORS)('$name takes each listed value of each option', ({ name, options }) => {
  const samples = { N: '2', X: '0.5' };
  for (const [key, values] of Object.entries(options)) {
    for (const value of values.split('|')) {
      expect(createCorrector(`${name}:${key}=${samples[value] ?? value}`).start).toBeTypeOf('function');
    }
  }
  expect(() => createCorrector(`${name}:nothing=1`)).toThrow(/no option "nothing"/);
});

test('text, data and the function name the same method', () => {
  const run = (corrector) => solve(F, [1.2, 2.2], { corrector, maxIterations: 7 }).x;
  const expected = run(stochasticGradientDescent({ batch: 1, seed: 5 }));
  expect(run(createCorrector('sgd:batch=1,seed=5'))).toEqual(expected);
  expect(run(createCorrector('Stochastic-Gradient-Descent: batch = 1', 5))).toEqual(expected);
  expect(run(createCorrector({ name: 'sgd', options: { batch: 1, seed: 5 } }, 6))).toEqual(expected);
  expect(run(createCorrector('sgd:batch=1', 6))).not.toEqual(expected);
});

test('a step is a number or a controller', () => {
  const steps = (step) =>
    trackPath(parseHomotopy('x = t'), [1], { step: createStep(step), predictor: createPredictor('euler') }).steps;
  expect([steps(0.25), steps('fixed:size=0.125')]).toEqual([4, 8]);
  expect(steps('adaptive:max=0.01')).toBeGreaterThanOrEqual(100);
});

test('a wrong name or value is refused with the choices', () => {
  expect(() => createCorrector('newten')).toThrow(/no corrector called "newten".*levenbergMarquardt \(lm\)/);
  expect(() => createCorrector('sgd:batch=many')).toThrow(/batch must be a whole number/);
  expect(() => createCorrector(homotrack.newton())).toThrow(/no option/);
});

test('only decimal numbers are numbers', () => {
  expect(['−1.5e3', '.5', '-inf', '', '0x10', '1,5'].map(numberIn)).toEqual([
    -1500,
    0.5,
    -Infinity,
    undefined,
    undefined,
    undefined,
  ]);
});
