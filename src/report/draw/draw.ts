import * as Plot from '@observablehq/plot';
import type { ChartPlan, Point, Series } from './chart.js';
import { placeLabels } from './labels.js';
import { type Layout, layOut } from './layout.js';
import { headingOf, INSET, lineMark, markerMark, textMark } from './marks.js';
import { LIGHT } from './palette.js';
import { isDrawable } from './scale.js';
import { FONT_SIZE, fitted, printable } from './text.js';
import { thinLine, thinMarkers } from './thinning.js';

export const SVG_NAMESPACE: string = 'http://www.w3.org/2000/svg';
/** The height of a row that holds an axis's label, or a remark. */
const LABEL_ROW: number = 22;
const TICK_ROW: number = 24;
/** A line shows its points if they have this many pixels of the chart's width each. */
const MARKER_SPACING: number = 10;

type FullSeries = Required<Pick<Series, 'look' | 'lines' | 'markers'>>;

function isFinitePoint({ x, y }: Point): boolean {
  return isDrawable(x) && isDrawable(y);
}

function pointsOf({ lines = [], markers = [] }: Series): Point[] {
  return [...lines.flat(), ...markers];
}

/** The stretches of a line between the points that cannot be drawn. */
function finiteStretches(line: readonly Point[]): Point[][] {
  const stretches: Point[][] = [[]];
  for (const point of line) {
    if (isFinitePoint(point)) stretches[stretches.length - 1].push(point);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

/** A series in the scales' positions, with no more points than the chart can show. */
function positioned({ look, lines = [], markers = [] }: Series, { x, y, pixel, frame }: Layout): FullSeries {
  const place = (point: Point): Point => ({ ...point, x: x.position(point.x), y: y.position(point.y) });
  const stretches = lines.flatMap(finiteStretches).map((line) => line.map(place));
  const few = look.shape && stretches.flat().length * MARKER_SPACING <= frame.right - frame.left;
  // A line of one point would be invisible without its marker.
  const shown = stretches.filter((line) => few || line.length === 1).flat();
  return {
    look,
    lines: stretches.map((line) => thinLine(line, pixel)),
    markers: thinMarkers([...shown, ...markers.filter(isFinitePoint).map(place)], pixel),
  };
}

function axisMarks(plan: ChartPlan, { x, y, frame }: Layout): Plot.Markish[] {
  const faint = { stroke: 'currentColor', strokeOpacity: 0.12 };
  const firm = { stroke: 'currentColor', strokeOpacity: 0.45 };
  const broken = { ...firm, strokeDasharray: '1 3' };
  const room = frame.right - frame.left;
  return [
    Plot.gridX(x.ticks, faint),
    Plot.gridY(y.ticks, faint),
    Plot.axisX(x.ticks, { tickFormat: x.tickText, label: null, tickSize: 0, tickPadding: 8 }),
    Plot.axisY(y.ticks, { tickFormat: y.tickText, label: null, tickSize: 0, tickPadding: 7 }),
    x.gap === undefined ? null : Plot.ruleX([x.gap], broken),
    y.gap === undefined ? null : Plot.ruleY([y.gap], broken),
    plan.plane && x.low < 0 && x.high > 0 ? Plot.ruleX([0], firm) : null,
    plan.plane && y.low < 0 && y.high > 0 ? Plot.ruleY([0], firm) : null,
    textMark(`↑ ${fitted(y.label, room)}`, { frameAnchor: 'top-left', dx: INSET - frame.left, dy: 4 - LABEL_ROW }),
    textMark(fitted(x.label, room), { frameAnchor: 'bottom', lineAnchor: 'top', dy: TICK_ROW + 3 }),
  ];
}

function dataMarks(plan: ChartPlan, layout: Layout): Plot.Markish[] {
  const series = plan.series.map((one) => positioned(one, layout));
  const labels = placeLabels(
    series.flatMap(({ markers }) => markers),
    series.flatMap(({ lines }) => lines),
    layout.pixel,
    layout.frame,
  );
  const halo = { x: 'x', y: 'y', fill: 'currentColor', stroke: LIGHT.paper, strokeWidth: 4 };
  return [
    series.map(({ lines, look }) => (lines.length > 0 ? lineMark(lines, look) : null)),
    series.map(({ markers, look }) => (markers.length > 0 ? markerMark(markers, look) : null)),
    labels.map(({ point, text, dx, dy }) => textMark(text, { ...halo, dx, dy }, point)),
  ];
}

/** Draws a chart as a complete SVG element, which needs no style sheet. Its height follows from its width. */
export function drawChart(plan: ChartPlan, width: number, document: Document): SVGSVGElement {
  const points = plan.series.flatMap(pointsOf);
  const finite = points.filter(isFinitePoint);
  const omitted = points.length - finite.length;
  const heading = headingOf(plan.title, plan.series, width);
  const layout = layOut(plan, finite, width, heading.height + LABEL_ROW + 4);
  const { x, y, frame } = layout;
  const marginBottom = TICK_ROW + LABEL_ROW * (omitted > 0 ? 2 : 1) + 2;
  const remark = `Not drawn: ${omitted} ${omitted === 1 ? 'value that is' : 'values that are'} not finite or too large.`;
  const svg = Plot.plot({
    document,
    width,
    height: frame.bottom + marginBottom,
    marginLeft: frame.left,
    marginTop: frame.top,
    marginRight: width - frame.right,
    marginBottom,
    x: { type: 'linear', domain: [x.low, x.high], reverse: plan.x.reverse, axis: null },
    y: { type: 'linear', domain: [y.low, y.high], axis: null },
    marks: [
      heading.marks(frame.left, frame.top),
      finite.length > 0 ? [axisMarks(plan, layout), dataMarks(plan, layout)] : textMark(plan.empty, {}),
      Plot.frame({ strokeOpacity: 0.3 }),
      omitted > 0 ? textMark(remark, { frameAnchor: 'bottom-right', dy: marginBottom - INSET }) : null,
    ],
  }) as SVGSVGElement;
  return finished(svg, plan, document);
}

/** Replaces Plot's style sheet, which a content security policy may refuse, by attributes. */
function finished(svg: SVGSVGElement, plan: ChartPlan, document: Document): SVGSVGElement {
  const set = (element: Element, attributes: Record<string, string>): void => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  };
  svg.querySelector('style')?.remove();
  // The chart is one image to a screen reader, and Plot's names for its groups say nothing.
  for (const group of svg.querySelectorAll('g[aria-label]')) {
    group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
    group.removeAttribute('aria-label');
  }
  const paper = document.createElementNS(SVG_NAMESPACE, 'rect');
  set(paper, { width: '100%', height: '100%', rx: '8', fill: LIGHT.paper });
  svg.insertBefore(paper, svg.firstChild);
  set(svg, {
    class: 'homotrack-chart',
    role: 'img',
    'aria-label': printable(`${plan.title}: ${plan.y.label} against ${plan.x.label}`),
    color: LIGHT.ink,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': String(FONT_SIZE),
  });
  return svg;
}
