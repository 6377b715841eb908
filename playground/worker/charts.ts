import type { ChartPlan, Series } from '../../src/report/draw/chart.js';
import { GREY, INK, VIOLET } from '../../src/report/draw/palette.js';
import { extentOf } from '../../src/report/draw/scale.js';
import { curveChart, type DrawnCurve } from '../../src/report/dynamics/curve-charts.js';
import { type DrawnCycles, orbitCharts, periodChart, withEnvelope } from '../../src/report/dynamics/cycle-charts.js';
import { formatNumber } from '../../src/report/page/html.js';
import { type Picture, pathChart } from '../../src/report/path/charts.js';
import type { Job } from './job.js';

/** The index of the unknown that is drawn, or none for the norm. */
export function drawnUnknown({ H, outline }: Job): number | undefined {
  const j = H.variables.indexOf(outline.quantity);
  return j < 0 ? undefined : j;
}

/** On this page, every colour but violet stands for a corrector. Dashes and shapes still tell these series apart. */
function inViolet(plan: ChartPlan): ChartPlan {
  const recoloured = (one: Series): Series =>
    [INK, GREY].includes(one.look.colour) ? one : { ...one, look: { ...one.look, colour: VIOLET } };
  return { ...plan, series: plan.series.map(recoloured) };
}

/** The chart in two parameters, with the line along which the diagram cuts it. */
function withSection(plan: ChartPlan, { H, outline: { second } }: Job): ChartPlan {
  const y = H.parameters[second];
  const { least, greatest } = extentOf(plan.series.flatMap(({ lines = [] }) => lines.flat().map(({ x }) => x)));
  const line = [least, greatest].map((x) => ({ x, y, interpolated: true }));
  const cut = { name: `${second} = ${formatNumber(y)}`, look: { colour: GREY, dash: '1 3' }, lines: [line] };
  return { ...plan, series: [...plan.series, cut] };
}

/** The diagram first, and then the charts of what is followed from it. */
export function explorationCharts(
  job: Job,
  picture: Picture,
  cycles: readonly DrawnCycles[],
  curves: readonly DrawnCurve[],
): ChartPlan[] {
  const j = drawnUnknown(job);
  const equilibria = pathChart(picture, j ?? 'norm');
  const plans = [equilibria];
  if (curves.length > 0) plans.push(withSection(curveChart(curves), job));
  if (cycles.length > 0) {
    plans[0] =
      j === undefined
        ? { ...equilibria, remark: 'Draw one unknown to see the cycles here.' }
        : withEnvelope(equilibria, cycles, j);
    // The smaller charts stand two to a row, and the waves fill a gap.
    const orbits = orbitCharts(cycles, picture.variables, j).slice(0, plans.length);
    plans.push(periodChart(cycles, picture.parameter), ...orbits);
  }
  return plans.map(inViolet);
}
