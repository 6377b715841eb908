import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { release } from '../batch/release.js';
import { HELP } from './help.js';
import { DEFAULT_CORRECTORS, type Flags, type Invocation } from './shared/request.js';
import { printable } from './shared/terminal.js';

const collect = (value: string, before: readonly string[] = []): string[] => [...before, value];
const join = (value: string, before?: string): string => (before === undefined ? value : `${before},${value}`);

function withEquations(command: Command): Command {
  const problem = new Option('--problem <name>', 'a named problem, such as hao-cyclic:n=2048');
  return command
    .argument('[file]', 'the equations, one a line, or an .ode file (default: standard input)')
    .optionsGroup('Equations:')
    .option('-e, --equation <text>', 'equations, with ; between; may be repeated', collect)
    .addOption(problem.conflicts(['equation', 'variables', 'parameter']))
    .option('--set <values>', 'values of named constants, such as a=1,b=pi/2', join)
    .option('--variables <names>', 'the unknowns, in order (default: as they appear)', join)
    .option('--domain <bounds>', "bounds on the unknowns, such as 'x>0,-1<r<1' or '*>0'", join)
    .option('--encoding <name>', 'of the files, such as windows-1251 (default: detected)');
}

function withStart(command: Command): Command {
  return command
    .optionsGroup('Start:')
    .option('-s, --start <values>', 'x=1,y=2, or 1,2, or one value for all, or @FILE', join)
    .option('--resume <file>', 'go on from a result saved with --json');
}

function withConvergence(command: Command): Command {
  return command
    .option('--tolerance <x>', 'the residual norm that counts as zero (default: judged by scale)')
    .option('--max-iterations <n>', 'the most iterations in one solve')
    .option('--seed <n>', 'fixes all that is random (default: 0)');
}

function withPath(command: Command): Command {
  const homotopy = new Option('--homotopy <kind>', 'for a system: the path from the start towards a root');
  return withStart(withEquations(command))
    .optionsGroup('Path:')
    .option('-p, --parameter <name>', 'the name that moves (default: t)')
    .addOption(homotopy.choices(['newton', 'fixed-point']).conflicts('parameter'))
    .option('--from <t>', 'where it starts (default: 1)')
    .option('--to <t>', 'where it ends, or inf or -inf (default: 0)')
    .addOption(new Option('--by <kind>', 'arclength goes round folds').choices(['parameter', 'arclength']))
    .option('--bounds <lo,hi>', 'end where the parameter leaves this range')
    .option('--detect <kinds>', 'locate any of fold,branch,hopf', join)
    .option('--stability', 'count unstable eigenvalues at each step')
    .option('--at <values>', 'report the path at 0.5,0.25 or at FIRST:STEP:LAST', join)
    .option('--event <equation>', 'locate where this holds; may be repeated', collect)
    .option('--stop-at <equation>', 'end where this holds; may be repeated', collect)
    .optionsGroup('Method:');
}

function withStepping(command: Command): Command {
  return withConvergence(
    command
      .option('--predictor <method>', 'such as secant (default: suits the corrector)')
      .option('--step <size>', 'a fixed size, or adaptive:max=0.1 (default: adaptive)')
      .option('--max-steps <n>', 'the most steps (default: 10000 if adaptive)'),
  );
}

function withQueue(command: Command): Command {
  return command
    .option('--redis <url>', 'the Redis server of a queue, such as redis://127.0.0.1:6379')
    .option('--queue <name>', 'the queue (default: homotrack); without --redis, at $REDIS_URL');
}

function withWorkers(command: Command): Command {
  const threads = new Option('--threads <n>', 'how many threads to use (default: all cores)');
  command.optionsGroup('Workers:').addOption(threads.conflicts(['redis', 'queue']));
  return withQueue(command).option('--chunk <n>', 'how many paths to hand out at a time');
}

function withOutput(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .addOption(new Option('--json', 'the result as JSON').conflicts(['ndjson', 'csv']))
    .addOption(new Option('--ndjson', 'events as they happen, one JSON object a line').conflicts('csv'))
    .option('--csv', 'rows for a spreadsheet')
    .option('--digits <n>', 'significant digits in tables (default: 10)')
    .option('-q, --quiet', 'no progress and no remarks');
}

function withReport(command: Command): Command {
  return withOutput(command).option('--report <file>', 'also write charts: a page such as out.html, or out.svg');
}

const CORRECTOR: [string, string] = ['-c, --corrector <method>', 'such as lm or sgd:batch=32,seed=1'];

/** `--steps` takes no value, so a number after it would be taken for the file of equations. */
function checkSteps(args: readonly string[]): void {
  const count = args.join(' ').match(/(?:^| )--steps[ =](\d[\d.e+]*)(?: |$)/)?.[1];
  if (count === undefined || existsSync(count)) return;
  throw new Error(
    `--steps lists every step, and takes no number. For a limit use --max-steps ${count}, and for a size --step.`,
  );
}

/** Throws a `CommanderError` after printing help or a complaint. */
export function parseCommandLine(args: readonly string[]): Invocation {
  checkSteps(args);
  let invocation: Invocation | undefined;
  const program = new Command('homotrack')
    .description('Solve nonlinear equations, and follow their solutions as a parameter moves.')
    .version(release())
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text).replace(/^error/, 'homotrack')) })
    .addHelpText('after', HELP.program);
  const add = (name: Invocation['command'], description: string): Command =>
    program
      .command(name)
      .description(description)
      .showHelpAfterError(`See: homotrack ${name} --help`)
      .addHelpText('after', HELP[name])
      .action(function (this: Command): void {
        invocation = { command: name, operand: this.args[0], flags: this.opts<Flags>() };
      });

  const solve = withStart(withEquations(add('solve', 'find one root, from a start')))
    .optionsGroup('Method:')
    .option(CORRECTOR[0], `${CORRECTOR[1]} (default: several in turn)`)
    .option('--least-squares', 'find a minimum of the sum of squares')
    .option('--restarts <n>', 'the most random restarts (default: 60)')
    .option('--budget <flops>', 'for homotopies and restarts; 0 turns them off');
  withOutput(withConvergence(solve)).option('--iterations', 'with --ndjson, an event for each iteration');

  const ofDiagram = (flag: string, description: string): Option =>
    new Option(flag, description).implies({ diagram: true }).conflicts(['to', 'resume']).helpGroup('Path:');
  const track = withPath(add('track', 'follow a solution as a parameter moves'))
    .addOption(ofDiagram('--diagram', 'trace every connected branch within --bounds'))
    .addOption(ofDiagram('--cycles', 'add the periodic orbits from each Hopf point to the diagram'))
    .addOption(
      new Option('--max-doublings <n>', 'with --cycles, period doublings in a row to follow (default: 0)').helpGroup(
        'Path:',
      ),
    )
    .addOption(ofDiagram('--curves <name=lo,hi>', 'follow its folds and Hopf points as this constant moves too'))
    .option(CORRECTOR[0], `${CORRECTOR[1]} (default: newton)`);
  withReport(withStepping(track))
    .option('--steps', 'include every step')
    .option('--iterations', 'with --ndjson, an event for each iteration');

  const startSystem = new Option('--start-system <kind>', 'where the paths begin');
  const roots = withEquations(add('roots', 'find every complex root of polynomial equations'))
    .optionsGroup('Method:')
    .addOption(startSystem.choices(['auto', 'total-degree', 'polyhedral']))
    .option('--max-paths <n>', 'refuse a system that needs more (default: 100000)')
    .option('--seed <n>', 'fixes the start system (default: 0)');
  withReport(withWorkers(roots)).option('--real', 'list only the real roots');

  const tolerances = new Option('--tolerances <list>', 'work against precision, such as 1e-3,1e-6,1e-9');
  const sizes = new Option('--sizes <list>', 'cost against the constant n, such as 100,400,1600');
  const compare = withPath(add('compare', 'count what several correctors cost on one path'))
    .option('-c, --corrector <list>', `such as newton,gd,sgd:batch=8 (default: ${DEFAULT_CORRECTORS})`, join)
    .option('--correctors <list>', 'the same', join);
  withStepping(compare)
    .optionsGroup('Comparison:')
    .option('--same-steps', 'all solve the same steps, from the same predictions')
    .addOption(tolerances.argParser(join).conflicts(['tolerance', 'sizes']))
    .addOption(sizes.argParser(join).conflicts('resume'))
    .option('--timing-budget <ms>', 'for the repeats of each corrector; 0 turns them off (default: 200)');
  withReport(compare).option('--steps', 'include the cost of every step');

  const batch = add('batch', 'run many paths from a job description');
  withOutput(withWorkers(batch.argument('[file]', 'the job, as JSON (default: standard input)')));

  withQueue(add('worker', 'track paths for the jobs on a queue'))
    .option('--threads <n>', 'how many chunks to track at once (default: all cores)')
    .option('--lease <seconds>', 'how long a dead worker keeps its chunks (default: 15)')
    .option('-q, --quiet', 'no log of chunks');

  add('list', 'list the named problems and methods')
    .argument('[what]', 'problems, correctors, predictors or controllers (default: all)')
    .option('--json', 'the lists as JSON');

  program.parse(args, { from: 'user' });
  // Commander has either run one action or thrown.
  return invocation as Invocation;
}
