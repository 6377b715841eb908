// One job description, run on all cores: a sweep of real paths, and then every complex root of a system.
import type { PathsJob } from 'homotrack';
import { runOnThreads } from 'homotrack/node';

// A stirred-tank reactor's conversion x as the Damköhler number rises, for heats of reaction B from 3 to 8.
// Above B = 4 the curve folds twice, so the reactor ignites and goes out at different flows.
const sweep: PathsJob = {
  version: 1,
  kind: 'paths',
  equations: 'x = Da*(1 - x)*exp(B*x)',
  parameter: 'Da',
  parameters: { B: 3 },
  starts: { from: { x: [0], parameters: { B: 3 } }, to: { x: [0], parameters: { B: 8 } }, count: 5 },
  options: { from: 0, to: 0.3, by: 'arclength', detect: ['fold'] },
};

const { results, message } = await runOnThreads(sweep);
console.log(message);
for (const { parameters, points } of results) {
  const [ignition, extinction] = points.map(({ t }) => t.toFixed(5));
  const finding = ignition ? `ignites at Da = ${ignition}, goes out at Da = ${extinction}` : 'no ignition';
  console.log(`B = ${parameters.B.toFixed(2)}: ${finding}`);
}

// The points where three quadrics meet. `runOnQueue` from 'homotrack/bullmq' takes the same jobs to other machines.
const roots = await runOnThreads({
  version: 1,
  kind: 'roots',
  equations: ['x^2 + y^2 + z^2 = 14', 'x*y + y*z = 8', 'z^2 = 4x + 5'],
  seed: 1,
});
console.log(`\n${roots.message}`);
for (const { re } of roots.solutions.filter(({ real }) => real)) {
  console.log(roots.variables.map((name, j) => `${name} = ${re[j].toFixed(6)}`).join(', '));
}
