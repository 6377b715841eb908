import { andreiTables } from './andrei.js';
import { boothTables } from './booth.js';
import { etterTables } from './etter.js';
import { haoTables } from './hao.js';
import { jiangTables } from './jiang.js';
import type { Extent, Table } from './table.js';

/** Every table that has figures to be checked against, each computed when it is asked for. */
export function* publishedTables(extent: Extent): Generator<Table> {
  yield* haoTables(extent);
  yield* jiangTables(extent);
  yield* boothTables();
  yield* etterTables();
  yield* andreiTables(extent);
}
