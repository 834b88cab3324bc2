import { randomUUID } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import type { Server } from 'node:net';
import { listen } from './listen.ts';
import { unless } from '../support/system-error.ts';

/** Makes `open` take a `flock` on macOS and the BSDs. Node.js passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
const HAS_EXLOCK = ['darwin', 'freebsd', 'netbsd', 'openbsd'].includes(process.platform);

/** Versions of Node.js pad a shorter abstract address differently, and would not exclude each other. */
const SOCKET_ADDRESS_BYTES = 108;

export interface KernelLock {
  /** The locked file. Keeping it open stops its inode number from being reused. */
  readonly descriptor: number;
  release(): void;
}

function bind(name: string): Server | undefined {
  return listen(
    process.platform === 'win32'
      ? `\\\\.\\pipe\\aulid-${name}`
      : `\0aulid-${name}`.padEnd(SOCKET_ADDRESS_BYTES, '.'),
  );
}

function bindInode(descriptor: number): Server | undefined {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const server = bind(`${dev}-${ino}`);
  if (server) return server;
  // A name that nobody holds tells "in use" from "cannot bind at all".
  const control = bind(randomUUID());
  if (!control) throw new Error('this process cannot bind a local socket');
  control.close();
  return undefined;
}

/**
 * Opens a file and locks its inode, or gives `undefined` if another holds it. The kernel frees the lock when
 * its process or worker thread ends, however that happens, so no process id or heartbeat is involved.
 *
 * The lock is a `flock` on macOS and the BSDs, a named pipe on Windows and an abstract socket on Linux, where
 * it reaches only as far as the network namespace.
 */
export function kernelLock(path: string, flags: number): KernelLock | undefined {
  const descriptor = unless(['EAGAIN'], () =>
    openSync(path, HAS_EXLOCK ? flags | O_EXLOCK | constants.O_NONBLOCK : flags),
  );
  if (descriptor === undefined) return undefined;
  if (HAS_EXLOCK) return { descriptor, release: () => closeSync(descriptor) };

  let server: Server | undefined;
  try {
    server = bindInode(descriptor);
  } finally {
    if (!server) closeSync(descriptor);
  }
  return (
    server && {
      descriptor,
      release() {
        server.close();
        closeSync(descriptor);
      },
    }
  );
}
