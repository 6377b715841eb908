import type { Node } from './nodes.js';

/** Work that yields the work that it needs done first, so that depth costs no calls. */
export interface Task extends Generator<Task, Node, Node> {}

export function run(task: Task): Node {
  const tasks = [task];
  let result: Node | undefined;
  while (tasks.length > 0) {
    const step = tasks[tasks.length - 1].next(result as Node);
    if (step.done) {
      tasks.pop();
      result = step.value;
    } else tasks.push(step.value);
  }
  return result as Node;
}
