import { randomUUID } from 'node:crypto';
import { constants, fstatSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { AulidError } from '@aulid/pager';
import { openBeacon, type Beacon } from './beacon.ts';
import { hasEnded, isInContainer, thisProcess, type Holder } from './holder.ts';
import { kernelLock, type KernelLock } from './kernel-lock.ts';

const FLAGS = constants.O_RDWR | constants.O_CREAT | constants.O_APPEND | constants.O_NOFOLLOW;

/**
 * One line of the lock file. Appends are atomic, which makes a compare-and-swap of them: a claim counts only
 * if it landed at the offset that its author expected, so of several who saw the same file, one wins.
 */
interface Claim extends Holder {
  offset: number;
  id: string;
}

function readText(descriptor: number): string {
  const bytes = Buffer.alloc(fstatSync(descriptor).size);
  // Latin-1 keeps one character to a byte, so that indexes are offsets.
  return bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, bytes.length, 0));
}

/** The last claim that counts. A line that a power loss has garbled had an author who is gone. */
function currentClaim(text: string): Claim | undefined {
  let current: Claim | undefined;
  for (const { 0: line, index } of text.matchAll(/\n.*/g)) {
    try {
      const claim = JSON.parse(line) as Claim;
      if (claim.offset === index) current = claim;
    } catch {
      continue;
    }
  }
  return current;
}

/** The lock on one name of an index. The file exists while the lock is held, and after a holder's death. */
export class LockFile {
  readonly #path: string;
  readonly #lock: KernelLock;
  #beacon: Beacon | undefined;

  /** Gives `undefined` if a live writer has the lock, and throws `LOCKED` if one may have it. */
  static acquire(path: string): LockFile | undefined {
    const lock = kernelLock(path, FLAGS);
    if (!lock) return undefined;
    const file = new LockFile(path, lock);
    let outcome: 'fresh' | 'inherited' | 'lost' = 'lost';
    try {
      outcome = process.platform === 'linux' ? file.#claim() : 'fresh';
      // The last holder may have deleted the file after we opened it.
      if (!file.#isInPlace()) outcome = 'lost';
    } finally {
      if (outcome === 'lost') file.#close();
    }
    if (outcome !== 'inherited') return outcome === 'fresh' ? file : undefined;
    // Starting afresh keeps the file from growing by a line with every crash.
    file.release();
    return LockFile.acquire(path);
  }

  private constructor(path: string, lock: KernelLock) {
    this.#path = path;
    this.#lock = lock;
  }

  release(): void {
    try {
      if (this.#isInPlace()) rmSync(this.#path, { force: true });
    } finally {
      this.#close();
    }
  }

  #claim(): 'fresh' | 'inherited' | 'lost' {
    const { descriptor } = this.#lock;
    const directory = dirname(this.#path);
    const self = thisProcess();
    const text = readText(descriptor);
    const holder = currentClaim(text);
    if (holder && !hasEnded(holder, self, directory)) {
      throw new AulidError(
        'LOCKED',
        `The index is locked by process ${holder.pid} on ${holder.host}, in another container or machine. ` +
          `Close it there, or open with readOnly: true. If that process has ended, delete ${this.#path}.`,
      );
    }

    if (isInContainer(self)) this.#beacon = openBeacon(directory);
    const claim: Claim = { offset: text.length, id: randomUUID(), ...self, beacon: this.#beacon?.id };
    writeFileSync(descriptor, `\n${JSON.stringify(claim)}`, 'latin1');
    if (currentClaim(readText(descriptor))?.id !== claim.id) return 'lost';
    return text === '' ? 'fresh' : 'inherited';
  }

  #isInPlace(): boolean {
    const named = statSync(this.#path, { bigint: true, throwIfNoEntry: false });
    return named?.ino === fstatSync(this.#lock.descriptor, { bigint: true }).ino;
  }

  #close(): void {
    this.#beacon?.close();
    this.#lock.release();
  }
}
