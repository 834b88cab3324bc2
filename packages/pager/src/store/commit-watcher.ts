import { inNextTurn } from '@aulid/platform';
import { onCommitInThread } from '../commit/announcements.ts';
import { isSameCommit, type CommitRecord } from '../format/commit-record.ts';
import type { Page } from '../format/page.ts';
import { attempt } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import { openForReader } from '../log/replacement.ts';
import { ReadingStore } from './reading-store.ts';
import type { Store } from './store.ts';

const POOL_PAGES = 64;
/** How often to look for commits, if the backend tells of them and if it does not. */
const SAFETY_POLL_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 15;
/** Where the log no longer tells what has changed, a file of up to this size is read whole to find out. */
const MAX_SEARCHED_BYTES = 64 * 1024 * 1024;

/** A reader of its own that follows the commits to a file, from any process, and tells which pages they have changed. */
export class CommitWatcher {
  readonly #reader: ReadingStore;
  readonly #backend: Backend;
  readonly #stopListening: (() => void)[] = [];
  /** The commit that the last `takeChanges` got to, and the pages since. Without the set, any may have changed. */
  #taken: CommitRecord;
  #changed: Set<number> | undefined = new Set();
  #pollMilliseconds: number | undefined;
  #wait: { readonly promise: Promise<void>; readonly end: () => void } | undefined;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.#reader = openForReader(backend, (data) => new ReadingStore(data, () => POOL_PAGES, undefined));
    // It keeps nothing of a file but its pages, so it can go on with any that takes the name.
    this.#reader.follower = { check() {}, onNewPages() {} };
    this.#taken = this.#reader.moving.view.record;
    this.#reader.onMove = (changed) => {
      if (changed === undefined) this.#changed = undefined;
      for (const number of changed ?? []) this.#changed?.add(number);
    };
  }

  get store(): Store {
    return this.#reader;
  }

  /**
   * Moves on to the latest commit. If that is a new one, runs `inspect` as a read of `store`, and returns its result. It
   * gets the pages in use that have changed since the last call, or `undefined` if those cannot be told.
   */
  takeChanges<T>(inspect: (changed: Iterable<Page> | undefined) => T): T | undefined {
    const reader = this.#reader;
    // First, so that no commit falls between the look and the listening.
    this.#pollMilliseconds ??= this.#listen();
    reader.refresh();
    if (isSameCommit(reader.moving.view.record, this.#taken)) return undefined;
    const result = reader.read(() => inspect(this.#changedPages()));
    this.#taken = reader.moving.view.record;
    this.#changed = new Set();
    return result;
  }

  /** Call it right after `takeChanges`. Resolves when there may be a new commit, and keeps the program alive till then. */
  async wait(): Promise<void> {
    if (this.#wait === undefined) {
      let resolve!: () => void;
      const promise = new Promise<void>((resolvePromise) => (resolve = resolvePromise));
      const timer = setTimeout(this.#wake, this.#pollMilliseconds);
      this.#wait = { promise, end: () => (clearTimeout(timer), resolve()) };
    }
    await this.#wait.promise;
    // A listener that writes would otherwise keep the event loop from turning.
    await new Promise<void>(inNextTurn);
  }

  close(): void {
    for (const stop of this.#stopListening.splice(0)) stop();
    this.#wake();
    this.#reader.close();
  }

  readonly #wake = (): void => {
    this.#wait?.end();
    this.#wait = undefined;
  };

  #listen(): number {
    const backend = this.#backend;
    const stop = attempt(`watch ${backend.name}`, () => backend.onChange?.(this.#wake));
    if (stop !== undefined) this.#stopListening.push(stop);
    this.#stopListening.push(onCommitInThread((fileId) => fileId === this.#taken.fileId && this.#wake()));
    return stop === undefined ? POLL_MILLISECONDS : SAFETY_POLL_MILLISECONDS;
  }

  #changedPages(): Iterable<Page> | undefined {
    const { pages } = this.#reader;
    const { record } = this.#reader.moving.view;
    if (this.#changed !== undefined) return this.#pagesInUse(this.#changed, 0);
    const isLater = record.fileId === this.#taken.fileId && record.commit > this.#taken.commit;
    if (!isLater || pages.pageCount * pages.pageSize > MAX_SEARCHED_BYTES) return undefined;
    return this.#pagesInUse(new Array<unknown>(pages.pageCount).keys(), this.#taken.commit);
  }

  *#pagesInUse(numbers: Iterable<number>, afterCommit: number): Generator<Page> {
    const { pages } = this.#reader;
    const { record, index } = this.#reader.moving.view;
    for (const number of numbers) {
      if (number < pages.version.headerPages || number >= pages.pageCount || pages.freeMap.isFree(number))
        continue;
      const page = pages.fetch(number);
      if ((index?.pages.get(number, record.commit)?.commit ?? page.commit) > afterCommit) yield page;
      pages.release();
    }
  }
}
