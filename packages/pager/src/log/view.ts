import { isSameCommit, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import type { Frame } from '../format/page.ts';
import type { AsyncRead } from '../io/async-read.ts';
import type { PageFile } from '../io/page-file.ts';
import { corruptPage, hasCode, type AulidError } from '../support/errors.ts';
import type { LogIndex } from './log-index.ts';
import type { LoggedImage, LoggedPage } from './logged-pages.ts';

/**
 * The pages of one commit. A view is a value: later commits do not change it, though they share its `index`. It can be
 * read until a checkpoint overwrites its pages. The writer, recovery and readers all read pages this one way.
 */
export class View {
  readonly data: DataFile;
  readonly record: CommitRecord;
  readonly log: PageFile | undefined;
  /** Missing if the data file holds the whole commit. */
  readonly index: LogIndex | undefined;

  constructor(data: DataFile, record: CommitRecord, log?: PageFile, index?: LogIndex) {
    this.data = data;
    this.record = record;
    this.log = log;
    this.index = index;
  }

  /**
   * Reads and verifies a page: its latest image, from the log or else from the data file, plus its later deltas. After
   * a failure, `into` holds no page.
   */
  read(number: number, into: Frame): void {
    const { commit } = this.record;
    const logged = this.index?.pages.get(number, commit);
    if (logged === undefined) return this.data.readPage(number, into, commit);
    const { image } = logged;
    if (image === undefined) this.#readBase(number, into);
    else if (!this.readImage(number, image, into) && !this.#readCheckpointed(number, logged, into))
      throw damagedImage(number, image);
    logged.applyDeltas?.(into);
  }

  /** Starts, in the background, the transfer that `read` would make. */
  startRead(number: number): AsyncRead {
    const { pageSize } = this.data.header;
    const image = this.index?.pages.get(number, this.record.commit)?.image;
    if (image !== undefined && this.log !== undefined) return this.log.startRead(image.position, pageSize);
    return this.data.file.startRead(number * pageSize, pageSize);
  }

  /** Reads an image of page `number` from the log. Returns false if something else lies in its place. */
  readImage(number: number, image: LoggedImage, into: Frame): boolean {
    const found =
      this.log?.read(image.position, into.bytes) === into.bytes.length &&
      into.unseal(this.data.checksum) &&
      into.number === number &&
      into.checksum === image.checksum;
    if (!found) into.vacate();
    return found;
  }

  /** The pages that may differ from those of an `older` view, or `undefined` if the log no longer tells. */
  changedSince({ record: older }: View): Iterable<number> | undefined {
    const { record, index } = this;
    if (isSameCommit(record, older)) return [];
    if (index === undefined || record.commit < older.commit || record.pageCount < older.pageCount)
      return undefined;
    const { salt, baseSalt, baseCommit } = index.header;
    const isAncestor = older.salt === salt || isSameCommit(older, { commit: baseCommit, salt: baseSalt });
    return isAncestor ? index.pages.changedAfter(older.commit) : undefined;
  }

  /** Reads the data file's copy, which a checkpoint may have torn or be writing now. */
  #readBase(number: number, into: Frame): void {
    const { commit } = this.record;
    try {
      this.data.readPage(number, into, commit);
    } catch (error) {
      if (!hasCode(error, 'CORRUPT')) throw error;
      const image = this.log && this.index?.protectiveImages(this.log).get(number);
      const isProtected = image !== undefined && this.readImage(number, image, into) && into.commit <= commit;
      // A checkpoint gives up a protective image only once the page is whole again.
      if (!isProtected) this.data.readPage(number, into, commit);
    }
  }

  /** An image leaves the log only after a checkpoint. Returns whether the data file holds what that wrote. */
  #readCheckpointed(number: number, logged: LoggedPage, into: Frame): boolean {
    const found =
      this.data.tryReadPage(number, into, logged.commit) === undefined &&
      into.commit === logged.commit &&
      (logged.applyDeltas !== undefined || into.checksum === logged.image?.checksum);
    if (!found) into.vacate();
    return found;
  }
}

export function damagedImage(number: number, image: LoggedImage): AulidError {
  return corruptPage(number, `has a damaged image at byte ${image.position} of the log`);
}
