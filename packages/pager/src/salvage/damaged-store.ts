import { equalBytes } from '@aulid/platform';
import { DataFile } from '../format/data-file.ts';
import { encodeDataHeader } from '../format/file-header.ts';
import { Frame, FREE_MAP_KIND, RECORD_PAGE, type Page } from '../format/page.ts';
import { cleaningUpOnError, PageFile, runAll } from '../io/page-file.ts';
import { SECTOR_BYTES, type Backend } from '../io/pager.ts';
import type { View } from '../log/view.ts';
import { openStagedFile } from '../log/staged-file.ts';
import { decodeBitmap, pagesPerGroup, type Bitmap } from '../space/free-map.ts';
import { AulidError } from '../support/errors.ts';
import type { Pages } from '../transaction/pages.ts';
import { Workspace } from '../transaction/workspace.ts';
import { findCommit, findHeader, isOldFileBetter, unlessDamaged } from './find-commit.ts';

const POOL_PAGES = 256;

/** A store that is read page by page, whatever is damaged. It takes no lock and writes nothing. */
export class DamagedStore {
  readonly pages: Pages;
  readonly schema: string;
  /** False if the header is lost, and `schema` is only what its bytes seem to say. */
  readonly isSchemaVerified: boolean;
  /** False if the commit record is lost, and `pages.state` is all zero. */
  readonly hasState: boolean;
  readonly warnings: string[] = [];
  /** One past the last page that the files can hold. A file that is cut short has a greater `pages.pageCount`. */
  readonly endPage: number;
  readonly #data: DataFile;
  readonly #view: View;
  /** See `FoundCommit`. */
  readonly #isMixed: boolean;
  readonly #frame: Frame;
  /** By group: its bitmap, or `undefined` if that is not known. A group that is absent has no free page. */
  #bitmaps: Map<number, Bitmap | undefined> | undefined;

  static open(backend: Backend): DamagedStore {
    const file = PageFile.open(backend, 'data', 'read');
    if (file === undefined) throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
    let log: PageFile | undefined;
    let staged: PageFile | undefined;
    return cleaningUpOnError(
      () => {
        staged = openStagedFile(backend, file);
        if (staged === undefined)
          return new DamagedStore(backend, file, (log = PageFile.open(backend, 'log', 'read')));
        const takesOld = isOldFileBetter(file, staged);
        (takesOld ? staged : file).close();
        return new DamagedStore(backend, takesOld ? file : staged, undefined);
      },
      () => staged?.close(),
      () => log?.close(),
      () => file.close(),
    );
  }

  private constructor(backend: Backend, file: PageFile, log: PageFile | undefined) {
    const { header, isVerified } = findHeader(file, backend.name);
    this.#data = new DataFile(backend, file, header);
    const { view, isMixed } = findCommit(this.#data, log, this.warnings);
    const { record, index } = (this.#view = view);
    this.#isMixed = isMixed;
    this.#frame = new Frame(header.pageSize);
    this.schema = header.schema;
    this.isSchemaVerified = isVerified;
    this.hasState = record.commit !== Infinity;
    const logPages = Math.ceil((index?.end ?? 0) / header.pageSize);
    this.endPage = Math.min(record.pageCount, this.#data.pageCount() + logPages);
    if (this.endPage < record.pageCount) {
      this.warnings.push(
        `The file is cut short: its pages from ${this.endPage} to ${record.pageCount - 1} are missing.`,
      );
    }
    this.pages = new Workspace(
      { view, read: (number, into) => this.#read(number, into) },
      POOL_PAGES,
      undefined,
    );
  }

  /** A page of any kind and the commit that last wrote it, or `undefined` if it is damaged. It lasts until the next call. */
  tryRead(number: number): (Page & { readonly commit: number }) | undefined {
    return unlessDamaged(() => {
      this.#read(number, this.#frame);
      return this.#frame;
    });
  }

  /** The numbers of the store's own pages that are damaged. */
  damagedHeaderPages(): number[] {
    const { file, header } = this.#data;
    const sector = new Uint8Array(SECTOR_BYTES);
    const isSound = (number: number): boolean | undefined => {
      if (number === RECORD_PAGE) return this.#data.readRecord() !== undefined;
      if (number % 2 === RECORD_PAGE) return this.#data.readRecordCopy() !== undefined;
      file.read(number * header.pageSize, sector);
      return equalBytes(sector, encodeDataHeader(header).subarray(0, SECTOR_BYTES));
    };
    const numbers = Array.from({ length: header.version.headerPages }, (_, number) => number);
    return numbers.filter((number) => !unlessDamaged(() => isSound(number)));
  }

  /** Gives `undefined` where the free map is damaged. */
  isFree(number: number): boolean | undefined {
    if (this.#isMixed) return undefined;
    const bitmaps = (this.#bitmaps ??= this.#findBitmaps());
    const group = this.#groupOf(number);
    return bitmaps.has(group) ? bitmaps.get(group)?.isFree(number) : false;
  }

  /** Whether a writer has changed the files since they were opened. Sound pages may then have seemed damaged. */
  isOutdated(): boolean {
    const stampOf = ({ record }: View): string => [record.commit, record.salt, record.unclean].join();
    let now: DamagedStore;
    try {
      now = DamagedStore.open(this.#data.backend);
    } catch (error) {
      if (error instanceof AulidError) return true;
      throw error;
    }
    now.close();
    return stampOf(now.#view) !== stampOf(this.#view);
  }

  close(): void {
    runAll(
      () => this.#view.log?.close(),
      () => this.#data.file.close(),
    );
  }

  #read(number: number, into: Frame): void {
    const { record, index } = this.#view;
    const logged = this.#isMixed ? index?.pages.get(number, record.commit) : undefined;
    const isInDataFile = logged && this.#data.tryReadPage(number, into, Infinity) === undefined;
    if (!isInDataFile || into.commit < logged.commit) this.#view.read(number, into);
  }

  #groupOf(number: number): number {
    return Math.floor(number / pagesPerGroup(this.pages.pageSize));
  }

  /** Follows the chain of bitmaps. Past a break, a group's bitmap is believed only if none of its pages is damaged. */
  #findBitmaps(): Map<number, Bitmap | undefined> {
    const chained = new Map<number, Bitmap | undefined>();
    let next = this.#view.record.freeMap;
    while (next !== 0 && next < this.endPage && !chained.has(this.#groupOf(next))) {
      const page = this.tryRead(next);
      if (page?.kind !== FREE_MAP_KIND) break;
      const bitmap = decodeBitmap(page);
      chained.set(this.#groupOf(next), bitmap);
      next = bitmap.next;
    }
    if (next === 0 && this.hasState) return chained;

    const scanned = new Map<number, Bitmap | undefined>();
    for (let number = this.pages.version.headerPages; number < this.endPage; number++) {
      const group = this.#groupOf(number);
      const page = this.tryRead(number);
      if (page === undefined) scanned.set(group, undefined);
      else if (page.kind === FREE_MAP_KIND)
        scanned.set(group, scanned.has(group) ? undefined : decodeBitmap(page));
    }
    if (this.endPage < this.pages.pageCount) scanned.set(this.#groupOf(this.endPage), undefined);
    return new Map([...scanned, ...chained]);
  }
}
