import type { Page } from '../format/page.ts';
import type { FileVersion } from '../format/versions.ts';

/**
 * The pages of a store, as the structure on it sees them. Use them within `Store.read`, `Store.write` or
 * `Store.transaction`. No page has the number 0, so that can stand for "no page".
 *
 * One rule says how long a page lives: a `Page` may be used until the next `release` or `spill`, which each of those
 * three methods ends with. After that, nothing of it may be used but `number`, to ask for the page again.
 */
export interface Pages {
  readonly pageSize: number;
  /** The file's length in pages, free ones included. */
  readonly pageCount: number;
  readonly freeCount: number;
  /**
   * 448 bytes that commit and roll back with the pages, and cost no I/O of their own: the place for a root
   * pointer and counts. All zero in a new store. An operation changes them only after it has changed a page.
   */
  readonly state: DataView;
  /** Changes when a rollback or a refresh replaces pages and state, so that what was derived is stale. */
  readonly epoch: number;
  /** @internal */
  readonly poolPages: number;
  /** @internal */
  readonly version: FileVersion;
  /**
   * Advances whenever a scan must check its place again: when a page changes, when another shared handle may have
   * committed, when the file fails a check, and when the store closes. `epoch` is its value at the last rollback or refresh.
   * @internal
   */
  readonly clock: number;

  /**
   * Whether one of these pages may have been replaced since `epoch` had this value. A refresh replaces only the pages
   * that the commits in between have changed, so a copy of any other is still good.
   * @internal
   */
  isReplacedSince(epoch: number, numbers: Iterable<number>): boolean;
  /** Returns a page for reading. One of another kind than `kind` is reported as corruption. */
  read(number: number, kind: number): Page;
  /**
   * The page, if it is in the pool. This does no I/O, and counts as no use of it.
   * @internal
   */
  peek(number: number): Page | undefined;
  /** Does nothing. It is kept for structures that call it. */
  prefetch(number: number, bytes: number): void;
  /**
   * Is told of consecutive pages that are about to be read. `openResumable` sets it.
   * @internal
   */
  beforeExtent?: (first: number, count: number) => void;
  /**
   * Runs `action`, which reads several pages. They share one check that the file has not been overwritten.
   * @internal
   */
  readTogether(action: () => void): void;
  /** Returns a page for changing. Call this before the first change, and again after a `release`. */
  edit(number: number, kind: number): Page;
  /**
   * Like `edit`, for a caller that declares each change through the page's `move`, `zero`, `addToEach` and
   * `declareSet`. The log can then hold those changes in place of the whole page.
   * @internal
   */
  patch(number: number, kind: number): Page;
  /**
   * Whether a `Page` from before a release still holds page `number` as it was, and may be used again until
   * another page is read. It does no I/O. A page whose `number` is unchanged needs no call.
   * @internal
   */
  regain(page: Page, number: number): boolean;
  /**
   * Counts as a change to a page. So if the write under way throws, its transaction fails.
   * @internal
   */
  noteChange(): void;
  /** Reserves `count` consecutive pages and returns the first. The same operation must `create` each. */
  allocate(count?: number): number;
  /** Returns a page that is newly allocated or in use, zeroed, for changing. `kind` runs from 16 to 255. */
  create(number: number, kind: number): Page;
  free(first: number, count?: number): void;

  /** Says that no `Page` is held, so that the pool can shrink to its bound. Long operations call it often. */
  release(): void;
  /** Like `release`, and also writes out all changed pages in order and evicts them. For bulk loads. */
  spill(): void;

  /**
   * Has `isValid` judge each page of `kind` as it comes from disk. Checksums catch damage; this catches a
   * page that is well sealed and makes no sense, so that the code that reads it need not.
   */
  validate(kind: number, isValid: (page: Page) => boolean): void;
  /**
   * Marks `kind` as a router's. If the version `retainsRouterPages`, such pages leave the pool after all others, up
   * to a share of it.
   * @internal
   */
  retain(kind: number): void;
  /**
   * Has `release` called when the store closes, to let go of memory that a structure keeps beside the pool.
   * @internal
   */
  onClose(release: () => void): void;
}
