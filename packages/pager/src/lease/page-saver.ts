import { isSameCommit, type CommitId, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { PageFile } from '../io/page-file.ts';
import type { Shelf } from '../io/pager.ts';
import { isNeededBy, Listing, savedEntry, type SavedEntry } from './names.ts';
import { SavedPages, type Segment } from './saved-pages.ts';

/** A checkpoint that is about to begin. */
export interface Checkpoint {
  readonly from: CommitId;
  readonly to: CommitRecord;
  readonly log: PageFile;
  readonly logBytes: number;
  /** The pages that it will write. */
  readonly pages: { numbers(): Iterable<number> };
}

/** The writer's side of leases: see reader-lease.ts. Nothing that fails here fails a checkpoint. */
export class PageSaver {
  readonly #data: DataFile;
  readonly #shelf: Shelf;
  readonly #maxBytes: number;
  readonly #known = new Map<string, SavedPages>();

  constructor(data: DataFile, shelf: Shelf, maxBytes: number) {
    this.#data = data;
    this.#shelf = shelf;
    this.#maxBytes = maxBytes;
  }

  /** Announces a checkpoint, and saves what it will overwrite for the leases that need it. Call `sweep` after it. */
  *save(checkpoint: Checkpoint): Generator<undefined, void> {
    if (this.#maxBytes === 0) return;
    const current = savedEntry(this.#data.header.fileId, checkpoint.from, checkpoint.to);
    try {
      PageFile.onShelf(this.#shelf, current.name, 'create')?.close();
      const listing = this.#removeGarbage(current.name);
      const needed = listing.saved.filter(
        (entry) => entry.fileId === current.fileId && listing.isNeeded(entry),
      );
      if (needed.length === 0) return;
      // A reader at `from` has no use for this log.
      const afterFrom = { ...current, from: { ...current.from, commit: current.from.commit + 1 } };
      const logBytes = listing.leases.some((lease) => isNeededBy(afterFrom, lease)) ? checkpoint.logBytes : 0;

      const used = needed.reduce((sum, { name }) => sum + (this.#known.get(name)?.end ?? 0), 0);
      let room = Math.min(this.#maxBytes - used, this.#shelf.freeBytes() / 2);
      // The longest reads come first, as they have the most to lose.
      for (const entry of needed.sort((left, right) => left.from.commit - right.from.commit)) {
        room -= yield* this.#extend(entry, checkpoint, entry.name === current.name ? logBytes : 0, room);
      }
    } catch {
      // The readers will find their commits gone. Whatever filled the disk is given back.
      this.#tryTo(() => this.#shelf.remove([...this.#known.keys()].filter((name) => name !== current.name)));
      this.#tryTo(() => this.#withFile(current, (file) => file.resize(0)));
      this.#known.clear();
    }
  }

  /** Removes what no reader needs. No checkpoint may be overwriting pages. */
  sweep(): void {
    this.#tryTo(() => this.#removeGarbage(undefined));
  }

  #removeGarbage(except: string | undefined): Listing {
    const listing = new Listing(this.#shelf);
    const garbage = listing.garbage(({ name }) => name !== except);
    if (garbage.length > 0 || except === undefined) this.#shelf.remove(garbage);
    for (const name of this.#known.keys()) {
      if (!listing.saved.some((entry) => entry.name === name && listing.isNeeded(entry)))
        this.#known.delete(name);
    }
    return listing;
  }

  /** Adds this checkpoint's segment to a file, if it fits in `room`. Returns the bytes that it took. */
  *#extend(
    entry: SavedEntry,
    checkpoint: Checkpoint,
    logBytes: number,
    room: number,
  ): Generator<undefined, number> {
    const file = PageFile.onShelf(this.#shelf, entry.name, 'write');
    if (file === undefined) return 0;
    try {
      const saved = this.#known.get(entry.name) ?? new SavedPages(this.#data.header.pageSize);
      this.#known.set(entry.name, saved);
      saved.catchUp(file);
      // A file that has missed a checkpoint takes no more.
      if (!isSameCommit(saved.checkpoints.at(-1) ?? entry.from, checkpoint.from)) return 0;
      const segment = this.#segmentOf(checkpoint, saved, logBytes);
      if (saved.bytesOf(segment) > room) return 0;
      const { file: data } = this.#data;
      yield* saved.append(
        file,
        segment,
        data.unmetered() ?? data,
        checkpoint.log.unmetered() ?? checkpoint.log,
      );
      return saved.bytesOf(segment);
    } finally {
      file.close();
    }
  }

  /** The pages that will be overwritten or cut off, less those that are saved already or too new to be needed. */
  #segmentOf({ to, pages }: Checkpoint, saved: SavedPages, logBytes: number): Segment {
    const filePages = Math.min(this.#data.pageCount(), saved.filePages);
    const numbers: number[] = [];
    for (const number of pages.numbers()) {
      if (number < Math.min(filePages, to.pageCount) && !saved.has(number)) numbers.push(number);
    }
    for (let number = to.pageCount; number < filePages; number++)
      if (!saved.has(number)) numbers.push(number);
    return { to, logBytes, filePages, numbers: Uint32Array.from(numbers).sort() };
  }

  #withFile({ name }: SavedEntry, action: (file: PageFile) => void): void {
    const file = PageFile.onShelf(this.#shelf, name, 'write');
    try {
      if (file !== undefined) action(file);
    } finally {
      file?.close();
    }
  }

  #tryTo(action: () => void): void {
    try {
      action();
    } catch {
      // A later sweep will see to it.
    }
  }
}
