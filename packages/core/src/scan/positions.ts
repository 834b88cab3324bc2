import { LeafPointer } from '../tree/leaf-pointer.ts';
import { Uint64 } from '../keys/uint64.ts';
import type { Tree } from '../tree/tree.ts';

/** Where a scan is, in terms that outlast a write: a gap in the run of pairs that have `key`. */
export class Position {
  readonly key = new Uint64();
  /** The pairs between the gap and the start of the run, or its end. Without duplicates, always 0. */
  offset = 0;
  fromEnd = false;
  /** The set in which `Positions` holds this. */
  holder: Set<Position> | undefined = undefined;
  heldKey = 0n;
  isWatched = false;
  /** Set if the position could not be kept up. */
  failure: { error: unknown } | undefined = undefined;
}

/**
 * Keeps up the positions that lie inside a run of equal keys, which shift when a pair before them is deleted
 * or a delete is rolled back. Scans at the start of a run need nothing, and are unknown here.
 */
export class Positions {
  readonly #tree: Tree;
  /** The last to move. Most scans end before another moves or a write comes, and then need no tracking. */
  #newest: { position: Position; owner: object } | undefined;
  /** Those that have moved since the last write. */
  readonly #moved = new Set<Position>();
  /** The others. They count from the start of their run, where no insert can shift them. */
  readonly #byKey = new Map<bigint, Set<Position>>();
  readonly #abandoned = new FinalizationRegistry<Position>((position) => this.#unfile(position));
  readonly #undoLog: (() => void)[] = [];
  #depth = 0;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** Notes that `position` has moved to the inside of a run. It is let go once `owner` is collected. */
  watch(position: Position, owner: object): void {
    if (position === this.#newest?.position || position.holder === this.#moved) return;
    this.#trackNewest();
    this.#newest = { position, owner };
  }

  forget(position: Position): void {
    if (position === this.#newest?.position) this.#newest = undefined;
    if (!position.isWatched) return;
    position.isWatched = false;
    this.#abandoned.unregister(position);
    this.#unfile(position);
  }

  /** Runs a write or a transaction. If that throws, undoes what it did to the positions. */
  during<T>(write: () => T): T {
    this.#settle();
    const mark = this.#undoLog.length;
    this.#depth++;
    try {
      return write();
    } catch (error) {
      for (const undo of this.#undoLog.splice(mark).reverse()) undo();
      throw error;
    } finally {
      if (--this.#depth === 0 && this.#undoLog.length > 0) this.#undoLog.length = 0;
    }
  }

  /** Runs a transaction's callback, and readies the positions for the rollback that may follow. */
  settlingAfter<T>(action: () => T): T {
    try {
      return action();
    } finally {
      this.#settle();
    }
  }

  /** The pair of `key` that had `ordinal` others before it is gone. */
  pairDeleted(key: bigint, ordinal: number): void {
    const shifted = this.#at(key).filter(({ offset }) => offset > ordinal);
    for (const position of shifted) this.#place(position, position.offset - 1);
    this.#undoLog.push(() => {
      const beyond = this.#at(key).filter(({ offset }) => offset > ordinal);
      const beside = shifted.filter((each) => isAt(each, key) && !each.fromEnd && each.offset === ordinal);
      for (const position of [...beyond, ...beside]) this.#place(position, position.offset + 1);
    });
  }

  /** All pairs from `low` to `high` are gone. */
  rangeDeleted(low: bigint, high: bigint): void {
    const keys = low === high ? [low] : [...this.#byKey.keys()].filter((key) => key >= low && key <= high);
    for (const key of keys) {
      for (const position of this.#at(key)) {
        const { offset } = position;
        this.#place(position, 0);
        this.#undoLog.push(() => isAt(position, key) && this.#place(position, offset));
      }
    }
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

  /** Readies the positions that have moved for a change, while the pairs are still as the scans saw them. */
  #settle(): void {
    this.#trackNewest();
    if (this.#moved.size === 0) return;
    for (const position of this.#moved) {
      if (position.fromEnd && position.offset > 0) this.#countFromStart(position);
      this.#file(position);
    }
  }

  #at(key: bigint): Position[] {
    return [...(this.#byKey.get(key) ?? [])];
  }

  #place(position: Position, offset: number): void {
    position.offset = offset;
    position.fromEnd = false;
    this.#file(position);
  }

  #countFromStart(position: Position): void {
    const finger = new LeafPointer(this.#tree);
    try {
      finger.seekBefore(position.key);
      position.offset = finger.skip(position.key, Infinity, false) - position.offset;
      position.fromEnd = false;
    } catch (error) {
      // The scan reports this when it goes on. The write at hand has no part in it.
      position.failure = { error };
    }
  }

  #file(position: Position): void {
    this.#unfile(position);
    if (position.offset === 0 || !position.isWatched) return;
    position.heldKey = position.key.toPlain();
    position.holder = (this.#byKey.get(position.heldKey) ?? new Set()).add(position);
    this.#byKey.set(position.heldKey, position.holder);
  }

  #unfile(position: Position): void {
    const { holder } = position;
    position.holder = undefined;
    holder?.delete(position);
    if (holder !== this.#moved && holder?.size === 0) this.#byKey.delete(position.heldKey);
  }
}

function isAt(position: Position, key: bigint): boolean {
  return position.key.toPlain() === key;
}
