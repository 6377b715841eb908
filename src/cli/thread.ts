import { parentPort } from 'node:worker_threads';
import { carryOut } from './carry-out.js';
import type { Order } from './shared/messages.js';

parentPort?.once('message', (order: Order) => carryOut(order, (message) => parentPort?.postMessage(message)));
