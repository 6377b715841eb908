// Draws the README's picture: npx tsx scripts/readme-picture.ts
import { mkdirSync, writeFileSync } from 'node:fs';
import { diagram, parseHomotopy } from 'homotrack';
import { type Chart, pathCharts } from 'homotrack/report';

/** The steady states of a cooled, stirred tank with one exothermic reaction, against the Damköhler number. */
function reactorChart(): Chart {
  const H = parseHomotopy(['-u + Da*(1 - u)*exp(v)', '-3v + 14 Da*(1 - u)*exp(v)'], { parameter: 'Da' });
  const result = diagram(H, [0, 0], {
    from: 0,
    bounds: [0, 0.18],
    detect: ['fold', 'hopf'],
    stability: true,
  });
  if (!result.ok) throw new Error(result.message);
  const [chart] = pathCharts(result, {
    title: 'Steady states of a stirred reactor',
    variables: ['conversion', 'temperature'],
    parameter: 'Damköhler number',
    plot: 'temperature',
    theme: 'auto',
  });
  return chart;
}

mkdirSync(new URL('../docs/images', import.meta.url), { recursive: true });
writeFileSync(new URL('../docs/images/reactor.svg', import.meta.url), `${reactorChart().svg}\n`);
