import { checkRun } from '../core/arguments.js';
import type { Predictor, PredictorRun } from './predictor.js';

/** Put in `out` before a prediction. No path comes near it, and unlike NaN no failed prediction gives it. */
const UNWRITTEN: number = -Number.MAX_VALUE;

/** Starts a predictor. One that writes nothing would otherwise leave an old point in `out`, to pass for its guess. */
export function startPredictor(predictor: Predictor, length: number): PredictorRun {
  const run = predictor.start(length);
  checkRun('predictor', run, 'predict');
  return {
    predict(path, size, out): void {
      out[0] = UNWRITTEN;
      run.predict(path, size, out);
      if (out[0] !== UNWRITTEN) return;
      throw new TypeError(
        "The predictor's predict wrote nothing. It must write its guess into out, its third argument; what it returns is not read.",
      );
    },
  };
}
