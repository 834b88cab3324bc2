import { hasCode, type Transaction } from '@aulid/pager';
import type { KeyRange } from '../keys/key-range.ts';
import type { Key, PlainKey } from '../keys/key.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import { ALL_PAIRS, Deletions } from './deletions.ts';

/** Where a scan is, in terms that outlast a write: a gap in the run of pairs that have `key`. */
export class Position {
  readonly key: Key;
  readonly reverse: boolean;
  /** The pairs between the gap and the start of the run, or its end. Without duplicates, always 0. */
  offset = 0;
  fromEnd: boolean;
  /** The set in which `Positions` holds this. */
  holder: Set<Position> | undefined = undefined;
  heldKey: PlainKey = '';
  isWatched = false;
  /** The `Pages.clock` at which it last moved, and the leaf that it then read. */
  movedAt = 0;
  leafNumber = 0;
  /**
   * Set if it may have passed pairs whose put was then rolled back, so that `offset` is too great. It has the clock of
   * each pair that has joined the end of its run since. The gap lies before them all.
   */
  putsAhead: number[] | undefined = undefined;
  /** Its offset before the deletes from `mark` on, if it has moved or been shifted since there were `deletions`. */
  origin: { deletions: Deletions; mark: number; offset: number } | undefined = undefined;
  /** Set if updating the position failed. */
  failure: { error: unknown } | undefined = undefined;

  constructor(key: Key, reverse: boolean, fromEnd: boolean) {
    this.key = key;
    this.reverse = reverse;
    this.fromEnd = fromEnd;
  }
}

/**
 * Updates the positions that lie inside a run of equal keys. They shift when a pair before them is deleted, and when a
 * delete or a put is rolled back. Scans at the start of a run need no update, and are not tracked.
 */
export class Positions {
  readonly #host: IndexHost;
  /** The position that moved last. Most scans end before another moves or a write comes, and then need no tracking. */
  #newest: { position: Position; owner: object } | undefined;
  /** The positions that have moved since the last write. */
  readonly #moved = new Set<Position>();
  /** The other positions. They count from the start of their run, where no insert can shift them. */
  readonly #byKey = new Map<PlainKey, Set<Position>>();
  readonly #abandoned = new FinalizationRegistry<Position>((position) => this.forget(position));
  readonly #deletions = new WeakMap<Transaction, Deletions>();

  constructor(host: IndexHost) {
    this.#host = host;
  }

  /** Notes that `position` has moved to the inside of a run. It is forgotten once `owner` is garbage. */
  watch(position: Position, owner: object): void {
    if (position === this.#newest?.position || position.holder === this.#moved) return;
    this.#trackNewest();
    this.#newest = { position, owner };
    this.#host.file.movedScans.add(this);
  }

  forget(position: Position): void {
    if (position === this.#newest?.position) this.#newest = undefined;
    if (!position.isWatched) return;
    position.isWatched = false;
    this.#abandoned.unregister(position);
    this.#unfile(position);
  }

  /** Runs a write, and has a rollback of it put the positions back. */
  write<T>(action: () => T): T {
    const host = this.#host;
    host.file.movedScans.settle();
    return host.write(() => {
      const transaction = host.store.openTransaction as Transaction;
      const mark = this.#deletions.get(transaction)?.mark ?? 0;
      const { clock } = host.tree.chain.pages;
      transaction.onRollback(this, () => this.#rollBack(this.#deletions.get(transaction), mark, clock));
      return action();
    });
  }

  /** Has each position that has moved count from the start of its run. */
  settle(): void {
    this.#trackNewest();
    for (const position of this.#moved) {
      this.#unfile(position);
      if (position.offset === 0) continue;
      const { offset, fromEnd } = position;
      this.#place(position, fromEnd ? this.#countFromStart(position, Infinity) - offset : offset);
      position.movedAt = this.#host.tree.chain.pages.clock;
      position.heldKey = position.key.toPlain();
      position.holder = (this.#byKey.get(position.heldKey) ?? new Set()).add(position);
      this.#byKey.set(position.heldKey, position.holder);
    }
  }

  /** A pair has joined the end of its run. */
  pairPut(key: Key): void {
    if (this.#byKey.size === 0) return;
    const { clock } = this.#host.tree.chain.pages;
    for (const position of this.#byKey.get(key.toPlain()) ?? []) position.putsAhead?.push(clock);
  }

  /** Runs before a pair of `key` is deleted. `putsAhead` could not tell afterwards whether it was one of its own. */
  beforeDelete(key: Key): void {
    if (this.#byKey.size === 0) return;
    for (const position of this.#byKey.get(key.toPlain()) ?? []) {
      const ahead = position.putsAhead?.length;
      if (ahead) this.#place(position, this.#countFromStart(position, position.offset + ahead) - ahead);
    }
  }

  /** The pair of `key` that had `ordinal` others before it is gone. */
  pairDeleted(key: Key, ordinal: number): void {
    const deletions = this.#openDeletions();
    if (this.#byKey.size > 0) this.#shift(key.toPlain(), ordinal, deletions);
    deletions.addPair(key, ordinal);
  }

  /** All pairs in `range` are gone. */
  rangeDeleted(range: KeyRange): void {
    const deletions = this.#openDeletions();
    const [low, high] = [range.low.toPlain(), range.high.toPlain()];
    const isInRange = (key: PlainKey): boolean =>
      key >= low && (range.excludesHigh ? key < high : key <= high);
    for (const key of low === high ? [low] : [...this.#byKey.keys()].filter(isInRange))
      this.#shift(key, ALL_PAIRS, deletions);
    deletions.addRange(range);
  }

  #openDeletions(): Deletions {
    const transaction = this.#host.store.openTransaction as Transaction;
    const deletions = this.#deletions.get(transaction) ?? new Deletions();
    this.#deletions.set(transaction, deletions);
    return deletions;
  }

  #shift(key: PlainKey, ordinal: number, deletions: Deletions): void {
    for (const position of this.#byKey.get(key) ?? []) {
      if (position.origin?.deletions !== deletions) setOrigin(position, deletions);
      position.offset = afterDeleting(position.offset, ordinal);
    }
  }

  /** Runs just before the pages go back to where they were at `mark` and `clock`. */
  #rollBack(deletions: Deletions | undefined, mark: number, clock: number): void {
    this.settle();
    const { chain } = this.#host.tree;
    const { keys } = chain.layout;
    for (const position of [...this.#byKey.values()].flatMap((positions) => [...positions])) {
      const { origin, heldKey, reverse } = position;
      const mayOvershoot =
        !reverse && position.movedAt > clock && chain.mayHaveChanged(position.leafNumber, clock);
      position.putsAhead = mayOvershoot ? [] : position.putsAhead?.filter((putAt) => putAt <= clock);
      if (deletions === undefined || origin?.deletions !== deletions) continue;
      // Where the scan last moved, its gap is next to the pair that it read, so it is clear which side others are on.
      for (const ordinal of deletions.ordinalsOf(heldKey, keys, mark, origin.mark).reverse()) {
        if (ordinal === ALL_PAIRS) origin.offset &&= Infinity;
        else if (ordinal < origin.offset || (reverse && ordinal === origin.offset)) origin.offset++;
      }
      origin.mark = Math.min(origin.mark, mark);
      position.offset = deletions
        .ordinalsOf(heldKey, keys, origin.mark, mark)
        .reduce(afterDeleting, origin.offset);
    }
    deletions?.forgetFrom(mark);
  }

  #place(position: Position, offset: number): void {
    const transaction = this.#host.store.openTransaction;
    position.offset = offset;
    position.fromEnd = false;
    position.putsAhead = undefined;
    setOrigin(position, transaction && this.#deletions.get(transaction));
  }

  #trackNewest(): void {
    if (this.#newest === undefined) return;
    const { position, owner } = this.#newest;
    this.#newest = undefined;
    if (!position.isWatched) this.#abandoned.register(owner, position, position);
    position.isWatched = true;
    this.#unfile(position);
    position.holder = this.#moved.add(position);
  }

  /** The length of the position's run, or `limit` if that is less. */
  #countFromStart(position: Position, limit: number): number {
    const pointer = new LeafPointer(this.#host.tree);
    try {
      this.#host.keepCurrent();
      return pointer.seekBefore(position.key) ? pointer.skip(position.key, limit, false) : 0;
    } catch (error) {
      // The scan reports this when it goes on. It must not fail the current write. A shared handle that has been
      // overtaken is about to move on, and its scans then find their places anew.
      if (!(this.#host.store.isShared && hasCode(error, 'SNAPSHOT_EXPIRED'))) position.failure = { error };
      return position.offset;
    }
  }

  #unfile(position: Position): void {
    const { holder } = position;
    position.holder = undefined;
    holder?.delete(position);
    if (holder !== this.#moved && holder?.size === 0) this.#byKey.delete(position.heldKey);
  }
}

function setOrigin(position: Position, deletions: Deletions | undefined): void {
  position.origin = deletions && { deletions, mark: deletions.mark, offset: position.offset };
}

function afterDeleting(offset: number, ordinal: number): number {
  return ordinal === ALL_PAIRS ? 0 : offset - Number(ordinal < offset);
}
