import type { Entries } from '../entries.js';

/**
 * The unknowns of each diagonal block in the matrix's block triangular form. The blocks have the matrix's eigenvalues
 * among them, and the entries between blocks have no effect on those, however large. They are the strongly connected
 * components of the nonzero entries (Tarjan 1972), found without recursion.
 */
export function irreducibleBlocks({ rows, values, rowStart, columnIndex, shift }: Entries): number[][] {
  const blocks: number[][] = [];
  // A row's number in the order of visits: 0 before its visit, and Infinity once it is in a block.
  const visit = new Array<number>(rows).fill(0);
  const lowest = visit.slice();
  const next = rowStart.slice();
  const pending: number[] = [];
  const trail: number[] = [];
  let visits = 0;
  for (let root = 0; root < rows; root++) {
    if (visit[root] === 0) trail.push(root);
    while (trail.length > 0) {
      const i = trail[trail.length - 1];
      if (visit[i] === 0) {
        visit[i] = lowest[i] = ++visits;
        pending.push(i);
      }
      let k = next[i];
      for (; k < rowStart[i + 1]; k++) {
        if (values[k] === 0) continue;
        const j = columnIndex[k - i * shift];
        if (visit[j] === 0) break;
        if (visit[j] !== Infinity) lowest[i] = Math.min(lowest[i], lowest[j]);
      }
      next[i] = k;
      if (k < rowStart[i + 1]) {
        trail.push(columnIndex[k - i * shift]);
        continue;
      }
      trail.pop();
      if (lowest[i] < visit[i]) continue;
      const block = pending.splice(pending.lastIndexOf(i));
      for (const j of block) visit[j] = Infinity;
      blocks.push(block.sort((first, second): number => first - second));
    }
  }
  return blocks;
}
