import { randomUUID } from 'node:crypto';
import { chmodSync, closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { fileAt, removeFile } from '../support/file-names.ts';
import { DENIED, unless } from '../support/system-error.ts';
import { listen, requireDescriptors } from './listen.ts';

/**
 * A socket beside the lock file, which accepts connections for as long as its owner lives. It is the one sign of
 * life that passes between containers that share nothing but a volume. Linux only.
 */
export interface Beacon {
  readonly id: string;
  close(): void;
}

const MAX_ADDRESS_BYTES = 107;
const PROBE_TIMEOUT_MILLISECONDS = 10_000;
/** The file descriptors that a worker thread's event loop and its connection need. */
const PROBE_DESCRIPTORS = 8;
const [PENDING, SILENT, ANSWERED, FAILED] = [0, 1, 2, 3];

/** Connecting is asynchronous, so a worker thread does it while the caller waits. */
const PROBE = `
  const { address, verdict } = require('node:worker_threads').workerData;
  const report = (value) => { Atomics.store(verdict, 0, value); Atomics.notify(verdict, 0); };
  try {
    require('node:net').connect(address)
      .on('connect', () => report(${ANSWERED}))
      .on('error', ({ code }) => report(code === 'ECONNREFUSED' ? ${SILENT} : ${FAILED}));
  } catch {
    report(${FAILED});
  }
`;

const fileName = (id: string): string => `.aulid-${encodeURIComponent(id)}`;
const pathOf = (lockPath: string, id: string): string => join(dirname(lockPath), fileName(id));

/** Runs `action` with an address of the socket. A path that is too long for one is shortened through /proc. */
function withAddress<T>(lockPath: string, id: string, action: (address: string) => T): T {
  const path = pathOf(lockPath, id);
  if (Buffer.byteLength(path) <= MAX_ADDRESS_BYTES) return action(path);
  const directory = openSync(dirname(lockPath), 'r');
  try {
    return action(`/proc/self/fd/${directory}/${fileName(id)}`);
  } finally {
    closeSync(directory);
  }
}

/** Gives `undefined` where no socket can be made, as on some file systems. */
export function openBeacon(lockPath: string): Beacon | undefined {
  const id = randomUUID();
  const path = pathOf(lockPath, id);
  // Binding would create the file even where the permission model forbids writing it.
  const { permission } = process as { permission?: { has(scope: string, path: string): boolean } };
  if (permission?.has('fs.write', path) === false) return undefined;
  const server = unless(['EACCES', ...DENIED], () => withAddress(lockPath, id, listen));
  if (!server) return void requireDescriptors(2, lockPath);
  // The next writer may run as another user.
  unless(['EPERM', ...DENIED], () => chmodSync(path, 0o666));
  return {
    id,
    close() {
      server.close();
      removeBeacon(lockPath, id);
    },
  };
}

export function removeBeacon(lockPath: string, id: string): void {
  unless(['EPERM', 'EACCES', ...DENIED], () => removeFile(pathOf(lockPath, id)));
}

/** Whether a beacon's owner is running on this kernel, or `undefined` if that cannot be found out. */
export function beaconAnswers(lockPath: string, id: string): boolean | undefined {
  return unless(['EACCES', ...DENIED], () => {
    if (fileAt(pathOf(lockPath, id)) === undefined) return false;
    requireDescriptors(PROBE_DESCRIPTORS, lockPath);
    const verdict = new Int32Array(new SharedArrayBuffer(4));
    withAddress(lockPath, id, (address) => {
      const worker = new Worker(PROBE, {
        eval: true,
        execArgv: [],
        env: {},
        workerData: { address, verdict },
      });
      worker.on('error', () => {}).unref();
      Atomics.wait(verdict, 0, PENDING, PROBE_TIMEOUT_MILLISECONDS);
      void worker.terminate();
    });
    const outcome = Atomics.load(verdict, 0);
    return outcome === ANSWERED || (outcome === SILENT ? false : undefined);
  });
}
