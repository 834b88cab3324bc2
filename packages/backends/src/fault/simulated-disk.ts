import type { Backend, FileRole, OpenMode, Pager } from '@aulid/pager';
import { lossOf, type Crash } from './crashes.ts';
import { memoryBackend } from '../memory/memory-backend.ts';
import type { Random } from '../support/random.ts';
import { UnsyncedChanges } from './unsynced-changes.ts';
import { readFile, withFile, writeFile } from '../support/whole-file.ts';

const FILES: readonly FileRole[] = ['data', 'log'];

/** A deleted file, which a power loss can bring back. */
interface Deleted {
  readonly bytes: Uint8Array;
  readonly changes: UnsyncedChanges;
}

/** The files of a backend, and what of them a power loss would take. It promises no more than `Pager` does. */
export class SimulatedDisk {
  readonly files: Backend;
  readonly #changes = new Map<FileRole, UnsyncedChanges>();
  readonly #deleted = new Map<FileRole, Deleted>();

  constructor(files: Backend) {
    this.files = files;
  }

  /** Opens a file. Changes to it must go through the object that comes with the pager. */
  open(file: FileRole, mode: OpenMode): { pager: Pager; changes: UnsyncedChanges } | undefined {
    const pager = this.files.open(file, mode);
    if (!pager) return undefined;
    this.#deleted.delete(file);
    let changes = this.#changes.get(file);
    if (!changes) this.#changes.set(file, (changes = new UnsyncedChanges(pager.length())));
    return { pager, changes };
  }

  remove(file: FileRole): void {
    const bytes = readFile(this.files, file);
    this.files.remove(file);
    if (!bytes) return;
    this.#deleted.set(file, { bytes, changes: this.#changes.get(file) ?? new UnsyncedChanges(bytes.length) });
    this.#changes.delete(file);
  }

  /** Sets what a file holds, on the disk as in the cache. */
  replace(file: FileRole, bytes: Uint8Array | undefined): void {
    writeFile(this.files, file, bytes);
    this.#changes.delete(file);
    this.#deleted.delete(file);
  }

  crash(crash: Crash, random: Random): void {
    if (crash === 'kill') return;
    for (const file of FILES) {
      const loss = lossOf(crash, file, random);
      const deleted = this.#deleted.get(file);
      if (deleted && random.chance(loss.rate)) writeFile(this.files, file, deleted.bytes);
      const changes = deleted?.changes ?? this.#changes.get(file);
      if (changes?.isEmpty === false)
        withFile(this.files, file, 'write', (pager) => changes.losePower(pager, loss));
    }
    this.#changes.clear();
    this.#deleted.clear();
  }

  /** An independent copy in memory. */
  clone(): SimulatedDisk {
    const copy = new SimulatedDisk(memoryBackend());
    for (const file of FILES) writeFile(copy.files, file, readFile(this.files, file));
    for (const [file, changes] of this.#changes) copy.#changes.set(file, changes.clone());
    for (const [file, deleted] of this.#deleted) copy.#deleted.set(file, deleted);
    return copy;
  }
}
