// Hodgkin and Huxley's squid axon. Its rest state loses stability at a subcritical Hopf point, so there is a range of
// currents at which it can both rest and fire. The orbits show where that range begins.
import { parseHomotopy } from 'homotrack';
import { cycleDiagram } from 'homotrack/dynamics';

const axon = parseHomotopy(
  `
  V' = current - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)
  m' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m
  h' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))
  n' = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n
  `,
  { parameter: 'current' },
);

const rest = { V: -65, m: 0.053, h: 0.596, n: 0.318 };
export const result = cycleDiagram(axon, rest, { from: 0, bounds: [0, 20], at: [10, 20], maxDoublings: 0 });

const [firing] = result.cycles;
console.log(`${firing.criticality} Hopf point at ${result.points[0].t.toFixed(6)} µA/cm²`);
for (const { kind, t, period } of firing.points)
  console.log(`${kind} at ${t.toFixed(6)}, period ${period.toFixed(3)} ms`);
for (const { t, period, max } of firing.samples) {
  console.log(`at ${t} µA/cm² it fires at ${(1000 / period).toFixed(1)} Hz, up to ${max[0].toFixed(1)} mV`);
}
