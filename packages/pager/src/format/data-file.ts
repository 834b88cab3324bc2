import { equalBytes } from '@aulid/platform';
import type { Checksum } from '../checksum/checksum.ts';
import { BatchWriter } from '../io/batch-writer.ts';
import type { PageFile } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import { corruptPage } from '../support/errors.ts';
import { decodeRecord, encodeRecord, type CommitRecord } from './commit-record.ts';
import { encodeDataHeader, readDataHeader, type DataHeader } from './file-header.ts';
import { Frame, HEADER_COPY_PAGE, RECORD_COPY_PAGE, RECORD_PAGE } from './page.ts';

/** An open data file, whose header has been read. */
export class DataFile {
  readonly backend: Backend;
  readonly file: PageFile;
  readonly header: DataHeader;
  readonly checksum: Checksum;
  /** Room for one page that is passing through. Any method may overwrite it. */
  readonly scratch: Frame;
  #writes: BatchWriter;
  /** Whether the file keeps copies of its header and its commit record, for salvage. */
  readonly #hasCopies: boolean;

  constructor(backend: Backend, file: PageFile, header = readDataHeader(file, backend.name)) {
    this.backend = backend;
    this.file = file;
    this.header = header;
    this.checksum = header.version.checksum(header.fileId);
    this.scratch = new Frame(header.pageSize);
    this.#writes = new BatchWriter(file);
    this.#hasCopies = header.version.headerPages > RECORD_COPY_PAGE;
  }

  /** Reads and verifies a page, which no commit after `latestCommit` can have written. */
  readPage(number: number, into: Frame, latestCommit: number): void {
    const problem = this.tryReadPage(number, into, latestCommit);
    if (problem === undefined) return;
    into.vacate();
    // Rule out that the file was overwritten: another file's page would look damaged too.
    this.file.confirmReads();
    throw corruptPage(number, problem);
  }

  /** Like `readPage`, but returns what is wrong with the page, if anything. */
  tryReadPage(number: number, into: Frame, latestCommit: number): string | undefined {
    if (!this.#read(number, into)) return 'is missing: the file is cut short';
    if (!into.unseal(this.checksum)) return 'fails its checksum';
    if (into.number !== number) return `holds what was meant for page ${into.number}`;
    if (into.commit > latestCommit) return `was written by commit ${into.commit}, which is yet to come`;
    return undefined;
  }

  /** The checkpointed commit record, or `undefined` if it is torn or damaged. */
  readRecord(): CommitRecord | undefined {
    return this.#readRecordAt(RECORD_PAGE);
  }

  /** The same from its copy, if the version keeps one. */
  readRecordCopy(): CommitRecord | undefined {
    return this.#hasCopies ? this.#readRecordAt(RECORD_COPY_PAGE) : undefined;
  }

  /** Reports damage in the copies. The record's may be torn while a log holds commits. */
  checkCopies(mayBeTorn: () => boolean): void {
    if (!this.#hasCopies) return;
    const isWhole = this.#read(HEADER_COPY_PAGE, this.scratch);
    if (!isWhole || !equalBytes(this.scratch.bytes, encodeDataHeader(this.header))) {
      this.file.confirmReads();
      throw corruptPage(HEADER_COPY_PAGE, '(the copy of the header) is not valid');
    }
    // Read it again: a checkpoint in another process may have finished since the first read.
    if (this.readRecordCopy() === undefined && !mayBeTorn() && this.readRecordCopy() === undefined) {
      throw corruptPage(RECORD_COPY_PAGE, '(the copy of the commit record) is not valid');
    }
  }

  /** Takes a copy of a sealed page. Nothing is certain to be written before `flush`. */
  addPage(number: number, bytes: Uint8Array): void {
    this.#writes.add(number * this.header.pageSize, bytes);
  }

  addHeader(): void {
    const bytes = encodeDataHeader(this.header);
    this.addPage(0, bytes);
    if (this.#hasCopies) this.addPage(HEADER_COPY_PAGE, bytes);
  }

  addRecordCopy(record: CommitRecord): void {
    if (this.#hasCopies) this.addPage(RECORD_COPY_PAGE, encodeRecord(record, this.scratch, this.checksum));
  }

  /** Writes the record, and flushes. */
  writeRecord(record: CommitRecord): void {
    this.addPage(RECORD_PAGE, encodeRecord(record, this.scratch, this.checksum));
    this.flush();
  }

  flush(): void {
    this.#writes.flush();
  }

  /** Frees the buffer in which adjacent writes are joined. */
  releaseBuffer(): void {
    this.#writes = new BatchWriter(this.file);
  }

  /** The whole pages that the file holds. */
  pageCount(): number {
    return Math.floor(this.file.length() / this.header.pageSize);
  }

  resize(pageCount: number): void {
    this.file.resize(pageCount * this.header.pageSize);
  }

  /** Like `resize`, but never lengthens the file. */
  cutTo(pageCount: number): void {
    this.file.cutTo(pageCount * this.header.pageSize);
  }

  #read(number: number, into: Frame): boolean {
    const { pageSize } = this.header;
    return this.file.read(number * pageSize, into.bytes) === pageSize;
  }

  #readRecordAt(number: number): CommitRecord | undefined {
    if (!this.#read(number, this.scratch) || !this.scratch.unseal(this.checksum)) return undefined;
    const record = decodeRecord(this.scratch, this.header.version);
    return record?.fileId === this.header.fileId ? record : undefined;
  }
}
