import { Pacer } from '../../core/pacer.js';
import { finish } from '../../core/work.js';
import { openTask, type PathSource, type Task, trackChunk } from '../task.js';
import { decode } from '../wire.js';
import type { Order } from './order.js';
import { type Parcel, pack } from './parcel.js';
import { SharedSignal } from './shared-signal.js';

let opened: { readonly id: string; readonly source: PathSource } | undefined;

/** What each thread of the pool runs. It compiles a task once, however many of its chunks come. */
export default function run({ task, chunk, stop }: Order): Parcel {
  if (opened?.id !== task.id) {
    opened = { id: task.id, source: openTask(decode<Task>(Buffer.from(task.text).toString())) };
  }
  return pack(finish(trackChunk(opened.source, chunk, new Pacer(new SharedSignal(stop)))));
}
