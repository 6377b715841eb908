import * as Plot from '@observablehq/plot';
import { counted } from '../../core/phrases.js';
import type { ChartPlan, Point, Series } from './chart.js';
import { clipLine, isInView } from './clipping.js';
import { placeLabels } from './labels.js';
import { type Layout, layOut } from './layout.js';
import { headingOf, INSET, lineMark, markerMark, textMark } from './marks.js';
import { LIGHT } from './palette.js';
import { isDrawable } from './scale.js';
import { FONT_SIZE, fitted, printable } from './text.js';
import { thinByColumns, thinLine, thinMarkers } from './thinning.js';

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

/** The stretches of a line between the points that cannot be drawn. */
function finiteStretches(line: readonly Point[]): (readonly Point[])[] {
  const stretches: (readonly Point[])[] = [];
  for (let start = 0, end = 0; start < line.length; start = ++end) {
    while (end < line.length && isFinitePoint(line[end])) end++;
    if (end > start) stretches.push(line.slice(start, end));
  }
  return stretches;
}

function countOf({ lines = [], markers = [] }: Series): number {
  return lines.reduce((sum, line) => sum + line.length, markers.length);
}

/** What can be drawn of the series, and how many points cannot. */
function drawable({ series: given, x, y }: ChartPlan): { series: FullSeries[]; omitted: number } {
  const finite = given.map(({ look, lines = [], markers = [] }) => ({
    look,
    lines: lines.flatMap(finiteStretches),
    markers: markers.filter(isFinitePoint),
  }));
  return {
    series: finite.map(({ look, lines, markers }) => ({
      look,
      lines: lines.flatMap((line) => clipLine(line, x, y)).map(thinByColumns),
      markers: markers.filter((point) => isInView(point, x, y)),
    })),
    omitted: given.reduce((sum, one, k) => sum + countOf(one) - countOf(finite[k]), 0),
  };
}

/** A series in the scales' positions, with no more points than the chart can show. */
function positioned({ look, lines, markers }: FullSeries, { x, y, pixel, frame }: Layout): FullSeries {
  const place = (point: Point): Point => ({ ...point, x: x.position(point.x), y: y.position(point.y) });
  const stretches = lines.map((line) => line.map(place));
  const computed = stretches.map((line) => line.filter(({ interpolated }) => !interpolated));
  const few = look.shape && countOf({ look, lines: computed }) * MARKER_SPACING <= frame.right - frame.left;
  // A line of one point would be invisible without its marker.
  const shown = computed.filter((_, k) => few || stretches[k].length === 1).flat();
  return {
    look,
    lines: stretches.map((line) => thinLine(line, pixel)),
    markers: thinMarkers([...shown, ...markers.map(place)], pixel),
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

function dataMarks(given: readonly FullSeries[], layout: Layout): Plot.Markish[] {
  const series = given.map((one) => positioned(one, layout));
  const labels = placeLabels(
    // The dots on a line count only as part of it, or they would crowd out the label of a point among them.
    series.flatMap(({ markers }) => markers.filter(({ tip, label }) => tip || label)),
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
  return drawWithLayout(plan, width, document).svg;
}

/** A chart, and where its data went, for a page that reads values off it. */
export function drawWithLayout(
  plan: ChartPlan,
  width: number,
  document: Document,
): { svg: SVGSVGElement; layout: Layout } {
  const { series, omitted } = drawable(plan);
  const finite = series.flatMap(({ lines, markers }) => [...lines.flat(), ...markers]);
  const heading = headingOf(plan.title, plan.series, width);
  const layout = layOut(plan, finite, width, heading.height + LABEL_ROW + 4);
  const { x, y, frame } = layout;
  const remarks = [
    plan.remark ?? [],
    omitted > 0 ? `Not drawn: ${counted(omitted, 'non-finite or huge value')}.` : [],
  ].flat();
  const marginBottom = TICK_ROW + LABEL_ROW * (remarks.length + 1) + 2;
  const hasAxes = finite.length > 0 || (plan.x.range !== undefined && plan.y.range !== undefined);
  const svg = Plot.plot({
    document,
    width,
    height: frame.bottom + marginBottom,
    marginLeft: frame.left,
    marginTop: frame.top,
    marginRight: width - frame.right,
    marginBottom,
    x: { type: 'linear', domain: [x.low, x.high], axis: null },
    y: { type: 'linear', domain: [y.low, y.high], axis: null },
    marks: [
      heading.marks(frame.left, frame.top),
      hasAxes ? [axisMarks(plan, layout), dataMarks(series, layout)] : textMark(plan.empty, {}),
      Plot.frame({ strokeOpacity: 0.3 }),
      remarks.map((remark, k) =>
        textMark(fitted(remark, width - 2 * INSET), {
          frameAnchor: 'bottom-left',
          dx: INSET - frame.left,
          dy: marginBottom - INSET - k * LABEL_ROW,
        }),
      ),
    ],
  }) as SVGSVGElement;
  return { svg: finished(svg, plan, document), layout };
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
