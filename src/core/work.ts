/** Work that yields events, or undefined where a stream may pause, and returns a `Result`. */
export type Work<Result, Event = never> = Generator<Event | undefined, Result, void>;

/** Runs work to its end, ignoring what it yields. */
export function finish<Result>(work: Work<Result, unknown>): Result {
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** The same work with the same pauses, and none of its events. */
export function* silently<Result>(work: Work<Result, unknown>): Work<Result> {
  let step = work.next();
  for (; !step.done; step = work.next()) yield;
  return step.value;
}
