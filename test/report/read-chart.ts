import { parseHTML } from 'linkedom';

export const parse = (markup: string) => parseHTML(markup).document as unknown as Document;

export const rowsOf = (page: Document, table: string) =>
  [...page.querySelectorAll(`[aria-label="${table}"] tbody tr`)].map((row) =>
    [...row.children].map((cell) => cell.textContent),
  );

const numbersIn = (text: string | null) => (text?.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);

function tickValue(text: string) {
  const power = text.match(/^10([⁻⁰¹²³⁴-⁹]+)$/)?.[1];
  return power ? 10 ** Number(power.normalize('NFKC').replace('−', '-')) : Number(text.replaceAll('−', '-'));
}

/** Reads a chart as a person would: values come from where things lie between the labelled ticks. */
export function readChart(svg: string) {
  const chart = parse(svg);
  const texts = [...chart.querySelectorAll('[data-mark="text"] text')].map((text) => text.textContent ?? '');
  const axis = (name: 'x' | 'y') => {
    const log = texts.some((text) => text.endsWith('(log scale)') && text.startsWith('↑') === (name === 'y'));
    const ticks = [...chart.querySelectorAll(`[data-mark="${name}-axis tick label"] text`)]
      .map((tick) => [
        numbersIn(tick.getAttribute('transform'))[name === 'x' ? 0 : 1],
        tickValue(tick.textContent ?? ''),
      ])
      .filter(([, value]) => !log || value > 0)
      .map(([pixel, value]) => [pixel, log ? Math.log10(value) : value]);
    return (pixel: number) => {
      const [[p0, v0], [p1, v1]] = [ticks[0], ticks[ticks.length - 1]];
      const value = v0 + ((v1 - v0) * (pixel - p0)) / (p1 - p0);
      return log ? 10 ** value : value;
    };
  };
  const [x, y] = [axis('x'), axis('y')];
  const valuesAt = ([across, down]: number[]) => [x(across), y(down)];
  const linesOf = (group: Element) =>
    (group.querySelector('path')?.getAttribute('d') ?? '')
      .split('M')
      .slice(1)
      .map((line) => line.split('L').map((vertex) => valuesAt(numbersIn(vertex))));
  const placeOf = (marker: Element) =>
    numbersIn(marker.getAttribute('transform') ?? `${marker.getAttribute('cx')} ${marker.getAttribute('cy')}`);
  return {
    texts,
    x,
    y,
    series: [...chart.querySelectorAll('[data-mark="line"]')].map((group) => ({
      colour: group.getAttribute('stroke'),
      dashed: group.hasAttribute('stroke-dasharray'),
      lines: linesOf(group),
    })),
    /** The markers that have a tip. */
    markers: [...chart.querySelectorAll('[data-mark="dot"] title')].map((tip) => {
      const marker = tip.parentElement as Element;
      return {
        tip: tip.textContent ?? '',
        at: valuesAt(placeOf(marker)),
        round: marker.localName === 'circle',
        hollow: marker.parentElement?.getAttribute('fill') === 'none',
      };
    }),
  };
}
