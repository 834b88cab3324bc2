import { isSameCommit, type CommitId } from '../format/commit-record.ts';
import { DataFile } from '../format/data-file.ts';
import { PageFile } from '../io/page-file.ts';
import { Listing } from './names.ts';
import { shelfOf } from './pins.ts';
import { SavedPages } from './saved-pages.ts';

/** The two files of an index as they were for one commit, put together from the live ones and the saved pages. */
export class SavedView {
  readonly data: DataFile;
  readonly log: PageFile;
  readonly #file: PageFile;
  readonly #pages: SavedPages;

  /** Gives `undefined` unless a writer has saved pages for `commit`. Salts tie them to this very history. */
  static find(data: DataFile, commit: CommitId): SavedView | undefined {
    const shelf = shelfOf(data);
    if (shelf === undefined) return undefined;
    // Of several, the earliest has the pages that the others found overwritten.
    const entry = new Listing(shelf).saved
      .sort((left, right) => left.to.commit - right.to.commit)
      .find(
        ({ from, to }) =>
          isSameCommit(from, commit) ||
          (to.salt === commit.salt && from.commit < commit.commit && commit.commit < to.commit),
      );
    const file = entry && PageFile.onShelf(shelf, entry.name, 'read');
    return file && new SavedView(data, file);
  }

  private constructor({ backend, file: live, header }: DataFile, file: PageFile) {
    this.#file = file;
    this.#pages = new SavedPages(header.pageSize);
    this.data = new DataFile(backend, this.#pages.dataBefore(file, live), header);
    this.log = this.#pages.logBefore(file);
  }

  /** The checkpoints that this view undoes, as of the last `catchUp`. */
  get checkpoints(): readonly CommitId[] {
    return this.#pages.checkpoints;
  }

  catchUp(): void {
    this.#pages.catchUp(this.#file);
  }

  close(): void {
    this.#file.close();
  }
}
