// Where the Morris–Lecar neuron rests, is bistable or oscillates, in the plane of its current and calcium conductance.
import { diagram, parseHomotopy } from 'homotrack';
import { bifurcationCurve, type CurveResult } from 'homotrack/dynamics';

const H = parseHomotopy(
  `v' = I - 0.5*(v + 0.5) - 2*w*(v + 0.7) - gCa*(1 + tanh((v + 0.01)/0.15))/2*(v - 1)
   w' = cosh((v - 0.1)/0.29)*((1 + tanh((v - 0.1)/0.145))/2 - w)/3`,
  { parameter: 'I', parameters: { gCa: 1.33 } },
);

const { points } = diagram(H, { v: -0.5, w: 0 }, { from: 0, bounds: [-0.5, 0.5], detect: ['fold', 'hopf'] });

export const curves: CurveResult[] = ['fold', 'hopf'].map((kind) => {
  const [start] = points.filter((point) => point.kind === kind);
  return bifurcationCurve(H, start, { parameter: 'gCa', bounds: { I: [-0.5, 0.5], gCa: [0.2, 3] } });
});

for (const curve of curves) {
  console.log(curve.message);
  for (const { kind, parameters } of curve.points)
    console.log(`  ${kind} at I = ${parameters.I.toFixed(6)}, gCa = ${parameters.gCa.toFixed(6)}`);
}
