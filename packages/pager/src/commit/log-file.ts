import { encodeRecord, logRecordBytes, type CommitRecord } from '../format/commit-record.ts';
import { NO_DELTAS } from '../format/delta.ts';
import { encodeLogHeader } from '../format/file-header.ts';
import { Frame } from '../format/page.ts';
import { BatchWriter } from '../io/batch-writer.ts';
import { cleaningUpOnError, throwAfter, type PageFile } from '../io/page-file.ts';
import type { LogIndex, LoggedImages } from '../log/log-index.ts';
import type { LoggedImage } from '../log/logged-pages.ts';
import type { Steps } from './steps.ts';

/** The writer's end of the log: the commits so far, and the images after them that no record has closed yet. */
export class LogFile {
  readonly file: PageFile;
  index: LogIndex;
  /** The last commit that is known to be on disk. */
  syncedCommit: number;
  /** The position of a record that could not be withdrawn. */
  #toWithdraw: number | undefined;
  /** In log order. A page that is added again overwrites its image. */
  readonly #openImages = new Map<number, LoggedImage>();
  readonly #writes: BatchWriter;
  readonly #recordFrame: Frame;

  constructor(file: PageFile, index: LogIndex) {
    this.file = file;
    this.index = index;
    this.syncedCommit = index.lastCommit;
    this.#writes = new BatchWriter(file);
    this.#recordFrame = new Frame(logRecordBytes(index.header));
  }

  get openImages(): LoggedImages {
    return this.#openImages;
  }

  /** The position after the open images, where the next record goes. */
  get openEnd(): number {
    return this.index.end + this.#openImages.size * this.index.header.pageSize;
  }

  /** Takes a copy of a sealed page. Nothing is certain to be written before `flush`. */
  addImage({ number, bytes, checksum }: Frame): void {
    const position = this.#openImages.get(number)?.position ?? this.openEnd;
    this.#openImages.set(number, { position, checksum });
    this.#writes.add(position, bytes);
  }

  discardImages(): void {
    if (this.#openImages.size > 0) this.#openImages.clear();
  }

  flush(): void {
    this.#writes.flush();
  }

  /** Closes the open images with a commit's record. */
  commit(record: CommitRecord, deltas: Uint8Array, syncs: boolean): void {
    const end = this.openEnd + this.#addRecord(this.openEnd, record, deltas);
    cleaningUpOnError(
      () => {
        this.flush();
        if (syncs) this.file.sync();
      },
      () => this.#withdrawRecord(this.openEnd),
    );
    this.index.append(this.#openImages, deltas, record, end);
    this.discardImages();
    if (syncs) this.#markSynced();
  }

  /**
   * Adds a witness: a copy of the last record, after any open images. It tells recovery that damage before it is no
   * torn write, until the next commit's record says the same.
   */
  addWitness(): void {
    const { last } = this.index;
    if (last !== undefined)
      this.#addRecord(this.openEnd, { ...last, syncedCommit: this.syncedCommit }, NO_DELTAS);
  }

  /**
   * Syncs protective images of sealed pages, with a witness whose chain covers them. They lie after the last commit
   * until something else is written there. No image may be open.
   */
  *protect(pages: readonly Frame[], last: CommitRecord): Steps {
    const images = new Map<number, LoggedImage>();
    let position = this.index.end;
    for (const { number, bytes, checksum } of pages) {
      images.set(number, { position, checksum });
      this.#writes.add(position, bytes);
      position += bytes.length;
    }
    const chain = this.index.chainAfter(images, NO_DELTAS);
    try {
      this.#addRecord(position, { ...last, syncedCommit: this.syncedCommit, chain }, NO_DELTAS);
      this.flush();
      yield this.file;
    } catch (error) {
      throwAfter(error, () => this.#withdrawRecord(position));
    }
  }

  *sync(): Steps {
    try {
      yield this.file;
    } catch (error) {
      throwAfter(error, () => this.rewriteUnsynced());
    }
    this.#markSynced();
  }

  /** After a failed sync Linux counts the pages as clean. Writing them again makes the next open's sync a real one. */
  rewriteUnsynced(): void {
    const { end, header } = this.index;
    const page = new Uint8Array(header.pageSize);
    for (let position = this.index.endOf(this.syncedCommit); position < end; position += page.length) {
      const bytes = page.subarray(0, end - position);
      if (this.file.read(position, bytes) < bytes.length) return;
      this.file.write(position, bytes);
    }
  }

  /** After a failure: does again what had to follow it, as that may have failed too. */
  mend(): void {
    if (this.#toWithdraw !== undefined) this.#withdrawRecord(this.#toWithdraw);
    this.rewriteUnsynced();
  }

  /** Trusts no more of the log to be on disk than did `failed`, which had the same file before. */
  inheritDoubts(failed: LogFile): void {
    if (failed.index.header.salt === this.index.header.salt) this.syncedCommit = failed.syncedCommit;
  }

  /**
   * Starts the generation of a new `index`. Its salt empties the log, and keeps the blocks for reuse. The header is synced
   * before any old commit is overwritten: otherwise a crash could leave a prefix of the old commits to be replayed.
   */
  *writeHeader(): Steps {
    this.file.write(0, encodeLogHeader(this.index.header));
    yield this.file;
    this.#markSynced();
  }

  #addRecord(position: number, record: CommitRecord, deltas: Uint8Array): number {
    const bytes = encodeRecord(record, this.#recordFrame, this.index.checksum, deltas);
    this.#writes.add(position, bytes);
    return bytes.length;
  }

  /** A record whose sync failed may be in the system's cache and never reach the disk. Recovery must not trust it. */
  #withdrawRecord(position: number): void {
    this.#toWithdraw = position;
    this.file.write(position, this.#recordFrame.bytes.fill(0));
    this.#toWithdraw = undefined;
  }

  #markSynced(): void {
    this.syncedCommit = this.index.lastCommit;
  }
}
