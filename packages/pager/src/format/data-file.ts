import { BatchWriter } from '../io/batch-writer.ts';
import { decodeRecord, encodeRecord, type CommitRecord } from './commit-record.ts';
import { corruptPage } from '../support/errors.ts';
import type { DataHeader } from './file-header.ts';
import type { PageFile } from '../io/page-file.ts';
import { Frame, RECORD_PAGE } from './page.ts';
import type { Backend } from '../io/pager.ts';

/** An open data file, whose header has been read. */
export class DataFile {
  readonly backend: Backend;
  readonly file: PageFile;
  readonly header: DataHeader;
  readonly writer: BatchWriter;
  /** Room for one page that is passing through. Any method may overwrite it. */
  readonly scratch: Frame;

  constructor(backend: Backend, file: PageFile, header: DataHeader) {
    this.backend = backend;
    this.file = file;
    this.header = header;
    this.writer = new BatchWriter(file);
    this.scratch = new Frame(header.pageSize);
  }

  /** Reads and verifies a page, which no commit after `latestCommit` can have written. */
  readPage(number: number, into: Frame, latestCommit: number): void {
    const problem = this.#load(number, into, latestCommit);
    if (problem === undefined) return;
    into.vacate();
    throw corruptPage(number, problem);
  }

  /** The checkpointed commit record, or `undefined` if it is torn or damaged. */
  readRecord(): CommitRecord | undefined {
    if (this.#load(RECORD_PAGE, this.scratch, Infinity) !== undefined) return undefined;
    const record = decodeRecord(this.scratch);
    return record?.fileId === this.header.fileId ? record : undefined;
  }

  writeRecord(record: CommitRecord): void {
    this.writer.add(RECORD_PAGE, encodeRecord(record, this.scratch));
    this.writer.flush();
  }

  /** The whole pages that the file holds. */
  pageCount(): number {
    return Math.floor(this.file.length() / this.header.pageSize);
  }

  resize(pageCount: number): void {
    this.file.resize(pageCount * this.header.pageSize);
  }

  #load(number: number, into: Frame, latestCommit: number): string | undefined {
    const { pageSize } = this.header;
    if (this.file.read(number * pageSize, into.bytes) < pageSize) return 'is missing: the file is cut short';
    if (!into.unseal()) return 'fails its checksum';
    if (into.number !== number) return `holds what was meant for page ${into.number}`;
    if (into.commit > latestCommit) return `was written by commit ${into.commit}, which is yet to come`;
    return undefined;
  }
}
