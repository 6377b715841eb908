import { hasFailed } from '../../compare/outcome.js';
import { isArrayLike, wrongArgument } from '../../core/arguments.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { PathResult } from '../../tracker/events.js';
import { checkVector, namesOf, parameterOf, type ReportOptions } from '../options.js';
import type { Picture } from './charts.js';
import { curveOf, pointsWithoutNoise } from './curve.js';
import { endOf } from './noise.js';

export function isDiagram(result: PathResult | Diagram): result is Diagram {
  return 'branches' in result;
}

function contentsOf(result: PathResult | Diagram): Pick<Picture, 'curves' | 'places' | 'origin'> {
  if (isDiagram(result)) {
    return { curves: result.branches.map(curveOf), places: {}, origin: result.branches[0]?.halves[0].path?.[0] };
  }
  const { path = [], points, samples = [] } = result;
  const curves = [{ path, points }];
  // After a bad start, x is not on any path.
  const end = result.status === 'bad-start' ? {} : { [hasFailed(result) ? 'last good point' : 'end']: [endOf(result)] };
  return {
    curves,
    places: { start: path.slice(0, 1), sample: pointsWithoutNoise(samples, curves, () => samples), ...end },
  };
}

function checkResult(result: PathResult | Diagram, options: ReportOptions): readonly string[] {
  if (!Array.isArray(result?.points) || !(isDiagram(result) ? Array.isArray(result.branches) : 'x' in result)) {
    throw wrongArgument('result', 'the result of trackPath or diagram', result);
  }
  const first = isDiagram(result) ? result.branches[0]?.halves[0] : result;
  if (first && !isArrayLike(first.x)) throw wrongArgument('result.x', 'a list of numbers', first.x);
  const given = options.variables ?? options.problem?.variables;
  const count = first?.x.length ?? given?.length ?? 1;
  for (const { path = [] } of isDiagram(result) ? result.branches : [result]) {
    for (const { x } of path) checkVector('Each x of the path', x, count);
  }
  return namesOf(given, count);
}

export function pictureOf(result: PathResult | Diagram, options: ReportOptions): Picture {
  const variables = checkResult(result, options);
  const contents = contentsOf(result);
  const points = pointsWithoutNoise(result.points, contents.curves);
  return { ...contents, points, variables, parameter: parameterOf(options) };
}
