import { randomUUID } from 'node:crypto';
import { chmodSync, closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { listen } from './listen.ts';

/**
 * A socket in the index's directory, which accepts connections for as long as its owner lives. It is the one
 * sign of life that passes between containers that share nothing but a volume. Linux only.
 */
export interface Beacon {
  readonly id: string;
  close(): void;
}

const PROBE_TIMEOUT_MILLISECONDS = 10_000;
const [PENDING, DEAD, UNREFUTED] = [0, 1, 2];

/** Connecting is asynchronous, so a worker thread does it while the caller waits. */
const PROBE = `
  const { address, verdict } = require('node:worker_threads').workerData;
  const report = (value) => { Atomics.store(verdict, 0, value); Atomics.notify(verdict, 0); };
  require('node:net').connect(address)
    .on('connect', () => report(${UNREFUTED}))
    .on('error', ({ code }) => report(code === 'ECONNREFUSED' || code === 'ENOENT' ? ${DEAD} : ${UNREFUTED}));
`;

const fileName = (id: string): string => `.aulid-${encodeURIComponent(id)}`;

/** An address holds 107 bytes, which the directory's own path may exceed. */
const address = (directory: number, id: string): string => `/proc/self/fd/${directory}/${fileName(id)}`;

/** Gives `undefined` on a file system that cannot hold sockets. */
export function openBeacon(directoryPath: string): Beacon | undefined {
  const id = randomUUID();
  const directory = openSync(directoryPath, 'r');
  const server = listen(address(directory, id));
  const close = (): void => {
    // Closing the server deletes the socket by its address, for which the directory must still be open.
    server?.close();
    closeSync(directory);
  };
  if (!server) return void close();
  // The next writer may run as another user.
  chmodSync(address(directory, id), 0o666);
  return { id, close };
}

/** Deletes a beacon if its owner is certainly dead, and returns whether it is. */
export function reapBeacon(directoryPath: string, id: string): boolean {
  const verdict = new Int32Array(new SharedArrayBuffer(4));
  const directory = openSync(directoryPath, 'r');
  try {
    const workerData = { address: address(directory, id), verdict };
    const worker = new Worker(PROBE, { eval: true, execArgv: [], env: {}, workerData });
    worker.on('error', () => {}).unref();
    Atomics.wait(verdict, 0, PENDING, PROBE_TIMEOUT_MILLISECONDS);
    void worker.terminate();
  } finally {
    closeSync(directory);
  }
  if (Atomics.load(verdict, 0) !== DEAD) return false;
  rmSync(join(directoryPath, fileName(id)), { force: true });
  return true;
}
