import { isSameCommit, type CommitId, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { closingAfter, PageFile, quietly } from '../io/page-file.ts';
import type { Shelf } from '../io/pager.ts';
import { isNeededBy, Listing, savedEntry, type SavedEntry } from './names.ts';
import { shelfOf, showPins } from './pins.ts';
import { SavedPages, type Segment } from './saved-pages.ts';

/** A round of a checkpoint that is about to begin. The first goes `from` the commit that the log continues from. */
export interface Round {
  readonly from: CommitId;
  readonly to: CommitRecord;
  readonly log: PageFile;
  readonly logBytes: number;
  /** The pages that it will write. */
  readonly numbers: Uint32Array;
}

/** The writer's side of leases: see reader-lease.ts. Nothing that fails here fails a checkpoint. */
export class PageSaver {
  readonly #data: DataFile;
  readonly #maxBytes: number;
  readonly #known = new Map<string, SavedPages>();

  constructor(data: DataFile, maxBytes: number) {
    this.#data = data;
    this.#maxBytes = maxBytes;
  }

  /** Announces a checkpoint, and saves what it will overwrite for the leases that need it. Call `sweep` after it. */
  *save(checkpoint: Round): Generator<undefined, void> {
    if (this.#maxBytes === 0 || shelfOf(this.#data) === undefined) return;
    showPins(this.#data);
    const current = savedEntry(this.#data.header.fileId, checkpoint.from, checkpoint.to);
    try {
      PageFile.onShelf(this.#shelf, current.name, 'create')?.close();
      const listing = this.#removeGarbage(current.name);
      const needed = listing.saved.filter(
        (entry) =>
          entry.fileId === current.fileId &&
          listing.isNeeded(entry) &&
          !this.#removeIfGivenUp(entry, current),
      );
      if (needed.length === 0) return;
      // A reader at the commit that the log continues from has no use for the log.
      const { from, to } = current;
      const inLog =
        from.salt === to.salt ? current : { ...current, from: { ...from, commit: from.commit + 1 } };
      const logBytes = listing.leases.some((lease) => isNeededBy(inLog, lease)) ? checkpoint.logBytes : 0;

      let used = 0;
      for (const entry of needed) this.#withFile(entry, (file) => (used += file.length()));
      let room = Math.min(this.#maxBytes - used, this.#shelf.freeBytes() / 2);
      // The longest reads come first, as they have the most to lose.
      for (const entry of needed.sort((left, right) => left.from.commit - right.from.commit)) {
        room -= yield* this.#extend(entry, checkpoint, entry.name === current.name ? logBytes : 0, room);
      }
    } catch {
      // The readers will find their commits gone. Whatever filled the disk is given back.
      quietly(() => this.#shelf.remove([...this.#known.keys()].filter((name) => name !== current.name)));
      quietly(() => this.#withFile(current, (file) => file.resize(0)));
      this.#known.clear();
    }
  }

  /** Removes what no reader needs, or leaves that to a later sweep if it fails. No checkpoint may be overwriting pages. */
  sweep(): void {
    if (shelfOf(this.#data) === undefined) this.#known.clear();
    else quietly(() => this.#removeGarbage(undefined));
  }

  /** A shelf in memory goes with the last snapshot. Saving then fails, and nobody needs it. */
  get #shelf(): Shelf {
    return shelfOf(this.#data) as Shelf;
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

  /**
   * A checkpoint that was given up before it had saved its pages leaves a file without a segment. `current` serves the
   * same readers, but they would find the earlier file first.
   */
  #removeIfGivenUp(entry: SavedEntry, current: SavedEntry): boolean {
    const isCovered = entry.to.salt === current.to.salt && entry.from.commit >= current.from.commit;
    if (!isCovered || entry.name === current.name) return false;
    const saved = new SavedPages(this.#data.header.pageSize);
    this.#withFile(entry, (file) => saved.catchUp(file));
    if (saved.checkpoints.length > 0) return false;
    this.#shelf.remove([entry.name]);
    return true;
  }

  /** Adds this checkpoint's segment to a file, if it fits in `room`. Returns the bytes that it took. */
  *#extend(
    entry: SavedEntry,
    checkpoint: Round,
    logBytes: number,
    room: number,
  ): Generator<undefined, number> {
    const file = PageFile.onShelf(this.#shelf, entry.name, 'write');
    if (file === undefined) return 0;
    try {
      const saved = this.#known.get(entry.name) ?? new SavedPages(this.#data.header.pageSize);
      this.#known.set(entry.name, saved);
      saved.catchUp(file);
      // A file that has missed a checkpoint takes no more. One that was given up halfway begins again from the base.
      const last = saved.checkpoints.at(-1);
      if (!isSameCommit(last ?? entry.from, checkpoint.from) && last?.salt !== checkpoint.to.salt) return 0;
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
  #segmentOf({ to, numbers: written }: Round, saved: SavedPages, logBytes: number): Segment {
    const filePages = Math.min(this.#data.pageCount(), saved.filePages);
    const numbers: number[] = [];
    for (const number of written) {
      if (number < Math.min(filePages, to.pageCount) && !saved.has(number)) numbers.push(number);
    }
    for (let number = to.pageCount; number < filePages; number++)
      if (!saved.has(number)) numbers.push(number);
    return { to, logBytes, filePages, numbers: Uint32Array.from(numbers).sort() };
  }

  #withFile({ name }: SavedEntry, action: (file: PageFile) => void): void {
    const file = PageFile.onShelf(this.#shelf, name, 'write');
    if (file !== undefined) closingAfter(file, action);
  }
}
