import { isSameCommit, type CommitRecord } from '../format/commit-record.ts';
import type { DataFile } from '../format/data-file.ts';
import { AulidError, corruptPage, hasCode } from '../support/errors.ts';
import { readLogHeader } from '../format/file-header.ts';
import type { PageSource } from '../transaction/page-source.ts';
import { LogIndex, readImage } from './log-index.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import type { Frame } from '../format/page.ts';
import { recover, type Recovered } from './recovery.ts';

const MAX_ATTEMPTS = 200;
const ATTEMPTS_TO_BELIEVE_DAMAGE = 3;

interface View extends Recovered {
  readonly log: PageFile | undefined;
}

/**
 * One commit, read without a lock and without a write, perhaps beside a live writer. The writer does not
 * know of it and will in time overwrite its pages. That never goes unnoticed: a page in the data file names
 * the commit that wrote it, and an image in the log must have the checksum that it had.
 */
export class Snapshot implements PageSource {
  committed: CommitRecord;
  readonly #data: DataFile;
  #log: PageFile | undefined;
  #logIndex: LogIndex | undefined;

  constructor(data: DataFile) {
    const view = stableView(data);
    this.#data = data;
    this.committed = view.record;
    this.#log = view.log;
    this.#logIndex = view.logIndex;
  }

  read(number: number, into: Frame): void {
    const image = this.#logIndex?.pages.get(number);
    if (image !== undefined && this.#log !== undefined && readImage(this.#log, number, image, into)) return;
    try {
      // An image that has left the log was checkpointed first.
      this.#data.readPage(number, into, this.committed.commit);
      if (image === undefined || image.checksum === into.checksum) return;
      into.vacate();
      throw corruptPage(number, `has a damaged image at page ${image.position} of the log`);
    } catch (error) {
      throw hasCode(error, 'CORRUPT') && this.#isOvertaken() ? expired(this.#data.backend.name) : error;
    }
  }

  /** Moves on to the latest commit. After a failure the snapshot is whole, at `committed`. */
  refresh(): void {
    if (this.#logIndex === undefined ? this.#isLatest() : this.#followLog()) return;
    const view = stableView(this.#data);
    const previousLog = this.#log;
    this.committed = view.record;
    this.#log = view.log;
    this.#logIndex = view.logIndex;
    previousLog?.close();
  }

  close(): void {
    this.#log?.close();
  }

  /** Reads only what the log has gained. Returns false if it has started a new generation. */
  #followLog(): boolean {
    if (this.#log === undefined || this.#logIndex === undefined) return false;
    try {
      this.#logIndex.scan(this.#log);
    } finally {
      this.committed = this.#logIndex.last ?? this.committed;
    }
    const { salt, baseSalt, baseCommit } = this.#logIndex.header;
    if (readLogHeader(this.#log, this.#data.backend.name)?.salt !== salt) return false;
    return this.#dataFileIsAt(baseSalt, baseCommit);
  }

  /** Whether nothing has followed a checkpointed commit. The log is opened anew: it may be another writer's. */
  #isLatest(): boolean {
    const { backend } = this.#data;
    const { salt, commit } = this.committed;
    const log = PageFile.open(backend, 'log', 'read');
    if (log === undefined) return false;
    try {
      const header = readLogHeader(log, backend.name);
      if (header?.baseSalt !== salt || header.baseCommit !== commit) return false;
      const index = new LogIndex(header);
      index.scan(log);
      if (index.last !== undefined) return false;
    } finally {
      log.close();
    }
    return this.#dataFileIsAt(salt, commit);
  }

  #dataFileIsAt(salt: bigint, commit: number): boolean {
    const checkpointed = this.#data.readRecord();
    return checkpointed?.salt === salt && checkpointed.commit === commit && !checkpointed.unclean;
  }

  #isOvertaken(): boolean {
    const latest = stableView(this.#data);
    latest.log?.close();
    return !isSameCommit(latest.record, this.committed);
  }
}

function expired(name: string): AulidError {
  return new AulidError(
    'SNAPSHOT_EXPIRED',
    `The writer of ${name} has moved past the commit that this read began at. Start the read again.`,
  );
}

/**
 * Recovers from files that a writer may be changing. A result stands if no checkpoint came between its first
 * read and its last. Damage stands once it looks the same several times over, which a race does not.
 */
function stableView(data: DataFile): View {
  let lastMessage = '';
  let repeats = 0;
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const log = PageFile.open(data.backend, 'log', 'read');
    try {
      const view = cleaningUpOnError(
        () => viewUnlessCheckpointed(data, log),
        () => log?.close(),
      );
      if (view !== undefined) return view;
      log?.close();
      repeats = 0;
    } catch (error) {
      if (!hasCode(error, 'CORRUPT') && !hasCode(error, 'FOREIGN_LOG')) throw error;
      repeats = error.message === lastMessage ? repeats + 1 : 1;
      lastMessage = error.message;
      if (repeats === ATTEMPTS_TO_BELIEVE_DAMAGE) throw error;
    }
  }
  throw expired(data.backend.name);
}

function viewUnlessCheckpointed(data: DataFile, log: PageFile | undefined): View | undefined {
  const generation = (): string => {
    const record = data.readRecord();
    return [record?.salt, record?.commit, log && readLogHeader(log, data.backend.name)?.salt].join();
  };
  const before = generation();
  const recovered = recover(data, log);
  return generation() === before ? { ...recovered, log } : undefined;
}
