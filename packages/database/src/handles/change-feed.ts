import { ownerOfLeaf, type ChangesOptions } from '@aulid/core';
import { cleaningUpOnError, CommitWatcher, type Backend, type Page, type Store } from '@aulid/pager';
import { equalBytes } from '@aulid/platform';
import type { CatalogEntry } from '../catalog/catalog.ts';
import { catalogOf } from '../catalog/catalog-of.ts';
import { idIn } from '../schema/trees.ts';
import { ownerOf } from './collection-host.ts';

type Entries = ReadonlyMap<string, CatalogEntry>;

/**
 * What `changes` returns. It compares the commit that it last told of with the latest, and only when it is asked. So it
 * merges what a slow listener has not got to, and holds nothing for it.
 */
export class ChangeFeed implements AsyncIterableIterator<Set<string>> {
  readonly #watcher: CommitWatcher;
  readonly #store: Store;
  readonly #name: string;
  readonly #signal: ChangesOptions['signal'];
  readonly #onEnd: () => void;
  #entries: Entries;
  #hasEnded = false;

  /** `store` is that of the handle which it was asked of. */
  constructor(backend: Backend, store: Store, signal: ChangesOptions['signal'], onEnd: () => void) {
    const watcher = (this.#watcher = new CommitWatcher(backend));
    this.#store = store;
    this.#name = backend.name;
    this.#signal = signal;
    this.#onEnd = onEnd;
    this.#entries = cleaningUpOnError(
      () => {
        const entries = watcher.store.read(() => this.#readEntries());
        // The handle must not show an earlier commit than the one that changes are counted from.
        store.refresh();
        return entries;
      },
      () => watcher.close(),
    );
    signal?.addEventListener('abort', this.close);
  }

  async next(): Promise<IteratorResult<Set<string>, undefined>> {
    // The caller may be in a transaction.
    await Promise.resolve();
    try {
      for (; !this.#hasEnded && !this.#signal?.aborted; await this.#watcher.wait()) {
        const [entries = this.#entries, names] =
          this.#watcher.takeChanges((pages) => this.#compare(pages)) ?? [];
        this.#entries = entries;
        if (names === undefined || names.size === 0) continue;
        // The listener is about to read what it is told of.
        this.#store.refresh();
        return { done: false, value: names };
      }
    } catch (error) {
      this.close();
      throw error;
    }
    return this.return();
  }

  async return(): Promise<IteratorResult<Set<string>, undefined>> {
    this.close();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly close = (): void => {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#signal?.removeEventListener('abort', this.close);
    this.#onEnd();
    this.#watcher.close();
  };

  /** Most writes change an index's entry. One that only replaces a value shows in the leaf, which names its index. */
  #compare(changedPages: Iterable<Page> | undefined): [Entries, Set<string>] {
    const [before, after] = [this.#entries, this.#readEntries()];
    const changed = [...before.values()].filter(({ name }) => !after.has(name));
    const unchanged = new Map<number | undefined, CatalogEntry>();
    for (const entry of after.values()) {
      const old = before.get(entry.name);
      const isSame = changedPages && old?.schema === entry.schema && equalBytes(old.state, entry.state);
      if (isSame) unchanged.set(idIn(entry.state), entry);
      else changed.push(entry);
    }
    for (const page of (unchanged.size > 0 && changedPages) || []) {
      const entry = unchanged.get(ownerOfLeaf(page));
      if (entry === undefined) continue;
      changed.push(entry);
      unchanged.delete(idIn(entry.state));
      if (unchanged.size === 0) break;
    }
    return [after, new Set(changed.map(ownerOf).filter((name) => name !== ''))];
  }

  #readEntries(): Entries {
    const { pages, schema } = this.#watcher.store;
    const entries = catalogOf(pages, schema, this.#name).entries();
    return new Map(entries.map((entry) => [entry.name, { ...entry, state: entry.state.slice() }]));
  }
}
