import { randomUUID } from 'node:crypto';
import { closeSync, constants, openSync, readFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { identityOf, type FileIdentity } from '../support/file-names.ts';
import { DENIED, unless } from '../support/system-error.ts';
import { listen, requireDescriptors } from './listen.ts';

/** Makes `open` take a `flock` on macOS and the BSDs. Node.js passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
const HAS_EXLOCK = ['darwin', 'freebsd', 'netbsd', 'openbsd'].includes(process.platform);

/**
 * Versions of Node.js pad a shorter abstract address differently, and would not exclude each other. Bun refuses
 * an address of the full length, so it and the others can only look for each other's in the kernel's list.
 */
export const HAS_SHORT_ADDRESSES = process.versions.bun !== undefined;
const ADDRESS_BYTES = HAS_SHORT_ADDRESSES ? 107 : 108;

/**
 * A lock on a file's inode. The kernel frees it when its process or worker thread ends, however that happens, so
 * no process id or heartbeat is involved.
 *
 * It is a `flock` on macOS and the BSDs, a named pipe on Windows and an abstract socket on Linux, where it
 * reaches only as far as the network namespace.
 */
export class KernelLock {
  readonly identity: FileIdentity;
  /** The locked file, or -1. Keeping it open stops its inode number from being reused. */
  descriptor: number;
  #server: Server | undefined;

  /** Opens a file and locks it, or gives `undefined` if another holds the lock. */
  static acquire(path: string, flags: number, mode?: number): KernelLock | undefined {
    const descriptor = unless(['EAGAIN'], () =>
      openSync(path, HAS_EXLOCK ? flags | O_EXLOCK | constants.O_NONBLOCK : flags, mode),
    );
    if (descriptor === undefined) return undefined;
    const lock = new KernelLock(descriptor);
    let isHeld = false;
    try {
      isHeld = HAS_EXLOCK || lock.#bind(path);
    } finally {
      if (!isHeld) lock.release();
    }
    return isHeld ? lock : undefined;
  }

  private constructor(descriptor: number) {
    this.descriptor = descriptor;
    this.identity = identityOf(descriptor);
  }

  /** Saves a descriptor, once the caller keeps the file open by other means. A `flock` needs its own. */
  closeFile(): void {
    if (!HAS_EXLOCK) this.#closeDescriptor();
  }

  release(): void {
    this.#server?.close();
    this.#closeDescriptor();
  }

  #bind(path: string): boolean {
    const name = `${this.identity.dev}-${this.identity.ino}`;
    this.#server = bind(name);
    if (this.#server) return !isBoundTwice(name);
    // Try an unused name as well, to tell "in use" from "cannot bind at all".
    const control = bind(randomUUID());
    control?.close();
    if (control) return false;
    requireDescriptors(1, path);
    throw new Error(
      'this process cannot bind a local socket (a permission model must grant --allow-net, and a sandbox AF_UNIX)',
    );
  }

  #closeDescriptor(): void {
    const { descriptor } = this;
    this.descriptor = -1;
    if (descriptor !== -1) closeSync(descriptor);
  }
}

function bind(name: string): Server | undefined {
  return listen(
    process.platform === 'win32'
      ? `\\\\.\\pipe\\aulid-${name}`
      : `\0aulid-${name}`.padEnd(ADDRESS_BYTES, '.'),
  );
}

/** Whether a process with the other length of address holds this name. */
function isBoundTwice(name: string): boolean {
  if (process.platform !== 'linux') return false;
  const sockets = unless(['ENOENT', 'EACCES', ...DENIED], () =>
    readFileSync('/proc/self/net/unix', 'latin1'),
  );
  return sockets?.includes(`${`@aulid-${name}`.padEnd(HAS_SHORT_ADDRESSES ? 108 : 107, '.')}\n`) ?? false;
}
