import { constants, ftruncateSync } from 'node:fs';
import { AulidError, cleaningUpOnError } from '@aulid/pager';
import { fileAt, isSameFile, removeFile } from '../support/file-names.ts';
import { modeLike, shareAccess } from '../support/side-files.ts';
import { DENIED, unless } from '../support/system-error.ts';
import { atExit } from '../support/at-exit.ts';
import { openBeacon, removeBeacon, type Beacon } from './beacon.ts';
import { appendClaim, readClaims } from './claims.ts';
import { hasEnded, isOnHost, thisProcess, type Holder } from './holder.ts';
import { KernelLock } from './kernel-lock.ts';

const FLAGS = constants.O_RDWR | constants.O_APPEND | constants.O_NOFOLLOW;

/** The lock files that this thread has open. */
const heldHere = new Set<string>();

/** The lock on one name of an index. The file exists while the lock is held, and after a holder's death. */
export class LockFile {
  readonly #path: string;
  readonly #lock: KernelLock;
  #beacon: Beacon | undefined;
  #cancelAtExit: (() => void) | undefined;

  /**
   * Gives `undefined` if a live writer has the lock, and throws `LOCKED` if one may have it. The file at `path` lets in
   * the same users as the data file. `followsShared` says that the caller knows all shared handles to have ended.
   */
  static acquire(dataPath: string, path: string, followsShared = false): LockFile | undefined {
    // In a sticky directory, O_CREAT is refused for a file of another user.
    const flags = FLAGS | (fileAt(path) === undefined ? constants.O_CREAT : 0);
    const mode = modeLike(dataPath);
    const [lock] = unless(['ENOENT'], () => [KernelLock.acquire(path, flags, mode)]) ?? [
      KernelLock.acquire(path, FLAGS | constants.O_CREAT, mode),
    ];
    if (!lock) return undefined;
    const file = new LockFile(path, lock);
    let outcome: 'fresh' | 'inherited' | 'lost' = 'lost';
    try {
      shareAccess(lock.descriptor, path, dataPath);
      const claimed = process.platform === 'linux' ? file.#claim(followsShared) : 'fresh';
      // The last holder may have deleted the file after we opened it.
      if (file.#isInPlace()) outcome = claimed;
    } finally {
      if (outcome === 'lost') file.#close();
    }
    if (outcome === 'lost') return undefined;
    // Starting afresh keeps the file from growing by a line with every crash.
    if (outcome === 'fresh' || !file.#remove()) return file;
    file.#close();
    return LockFile.acquire(dataPath, path, followsShared);
  }

  /** See `Backend.lockAge`. A file from the future, after the clock was set back, tells nothing. */
  static ageOf(dataPath: string): number | undefined {
    const path = `${dataPath}-lock`;
    const file = heldHere.has(path) ? undefined : unless(['EACCES', ...DENIED], () => fileAt(path));
    return file && Math.abs(Date.now() - Number(file.mtimeMs));
  }

  private constructor(path: string, lock: KernelLock) {
    heldHere.add(path);
    this.#path = path;
    this.#lock = lock;
  }

  release(): void {
    try {
      if (!this.#remove()) this.#withdrawClaim();
    } finally {
      this.#close();
    }
  }

  /** Ends this hold, and leaves a claim in namespaces that no process has. Linux only. */
  passToSharedHandles(): void {
    const { descriptor, identity } = this.#lock;
    const self = thisProcess(this.#path, identity.ino);
    const holder = { ...self, networkNamespace: 'shared', pidNamespace: 'shared', isShared: true };
    cleaningUpOnError(
      () => appendClaim(descriptor, readClaims(descriptor).length, holder),
      () => this.release(),
    );
    this.#close();
  }

  #claim(followsShared: boolean): 'fresh' | 'inherited' | 'lost' {
    const { descriptor, identity } = this.#lock;
    const self = thisProcess(this.#path, identity.ino);
    const { length, current: holder } = readClaims(descriptor);
    const isFree = !holder || (holder.isShared && followsShared) || hasEnded(holder, self, this.#path);
    if (!isFree) throw lockedBy(holder, self, this.#path);
    if (holder?.beacon !== undefined) removeBeacon(this.#path, holder.beacon);

    if (!isOnHost(self)) this.#beacon = openBeacon(this.#path);
    if (!appendClaim(descriptor, length, { ...self, beacon: this.#beacon?.id })) return 'lost';
    this.#cancelAtExit = atExit(() => {
      this.#beacon?.close();
      this.#withdrawClaim();
    });
    return length === 0 ? 'fresh' : 'inherited';
  }

  /** Returns false if the file has been moved, or is another user's in a sticky directory. */
  #remove(): boolean {
    const remove = (): boolean => this.#isInPlace() && (removeFile(this.#path), true);
    return unless(['EPERM', 'EACCES'], remove) ?? false;
  }

  #withdrawClaim(): void {
    if (process.platform === 'linux') ftruncateSync(this.#lock.descriptor, 0);
  }

  #isInPlace(): boolean {
    return isSameFile(fileAt(this.#path), this.#lock.identity);
  }

  #close(): void {
    heldHere.delete(this.#path);
    this.#cancelAtExit?.();
    try {
      this.#beacon?.close();
    } finally {
      this.#lock.release();
    }
  }
}

function lockedBy(holder: Holder, self: Holder, path: string): AulidError {
  const thread = holder.beacon === undefined ? '' : ', or to start a thread (--allow-worker)';
  const blindness =
    self.networkNamespace === ''
      ? ` To find that out by itself, this process must be able to read /proc (--allow-fs-read)${thread}.`
      : '';
  return new AulidError(
    'LOCKED',
    `The index is locked by process ${holder.pid} on ${holder.host || 'an unknown host'}, perhaps in another ` +
      'container or machine. Close it there, or open with readOnly: true. ' +
      `If that process has ended, delete ${path}.${blindness}`,
  );
}
