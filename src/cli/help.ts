import type { Invocation } from './shared/request.js';

/** What follows the options in each page of help. The tests run every example that needs no file and no server. */
export const HELP: Readonly<Record<Invocation['command'] | 'program', string>> = {
  program: `
Examples:
  homotrack solve -e 'x^2 + y^2 = 4; y = exp(-x)' --start x=2,y=0
  homotrack track -e 'x^3 - x = t' --start 1.3 --to -1 --by arclength
  homotrack roots -e 'x^2 + y^2 = 5; x*y = 2'
  homotrack compare --problem hao-cyclic:n=64 --step 0.1

Exit codes: 0 success, 1 numerical failure, 2 bad input, 130 interrupted.
Ctrl-C prints what was reached. For options: homotrack COMMAND --help`,
  solve: `
Examples:
  homotrack solve equations.txt --start x=1,y=2 --json
  homotrack solve -e 'E - k*sin(E) = M' --set k=0.8,M=pi/3 --start E=1
  homotrack solve -e 'a + b = 2; a + 2b = 3; a + 3b = 5' -s 0 --least-squares
  homotrack solve --problem jiang-broyden:n=1000 --corrector krylov --csv`,
  track: `
Examples:
  homotrack track -e 'x^2 = 2 - t' --start x=1 --at 1:-0.25:0
  homotrack track -e 'x^3 - x = p' -p p --start x=-2,p=-6 --to 6 \\
    --by arclength --detect fold --stability
  homotrack track -e 'x^3 = t*x' --start 0 --from -1 --bounds -1,1 --diagram
  homotrack track model.ode -p iapp --bounds 0,200 --cycles --report out.html
  homotrack track model.ode -p iapp --bounds 0,200 --curves gk=10,60
  homotrack track model.txt --start 0 --report path.html --json > saved.json
  homotrack track model.txt --resume saved.json --to -1`,
  roots: `
Examples:
  homotrack roots -e 'z^5 = 1'
  homotrack roots -e 'x^2 + y^2 = r^2; y = x^2' --set r=2 --real
  homotrack roots system.txt --report roots.html --csv > roots.csv`,
  compare: `
Examples:
  homotrack compare --problem hao-cyclic:n=256,spread=0.05 --step 0.1
  homotrack compare -e 'x^2 = 2 - t' -s 1 -c newton,broyden --same-steps --steps
  homotrack compare -e 'x^2 = 2 - t' -s 1 -c newton,gd --tolerances 1e-3,1e-9
  homotrack compare --problem hao-cyclic -c newton,krylov --sizes 16,64
  homotrack compare model.txt --start 0 --report costs.html`,
  batch: `
A job:
  { "version": 1, "kind": "paths", "equations": "x^3 - x = 1/8",
    "homotopy": "newton", "starts": { "from": [-2], "to": [2], "count": 100 } }

Examples:
  homotrack batch job.json --csv > ends.csv
  homotrack batch job.json --redis redis://127.0.0.1:6379 --json`,
  worker: `
It needs two optional packages: npm install bullmq ioredis
Ctrl-C or SIGTERM stops it after the chunks in hand.

Examples:
  homotrack worker --redis redis://127.0.0.1:6379
  homotrack roots system.txt --redis redis://127.0.0.1:6379`,
  list: `
Examples:
  homotrack list correctors
  homotrack list problems --json`,
};
