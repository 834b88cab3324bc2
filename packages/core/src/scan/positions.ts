import type { KeyRange } from '../keys/key-range.ts';
import type { Key, PlainKey } from '../keys/key.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { ScanKeeper, Unsettled } from './scan-keeper.ts';

/** Where a scan is, in terms that outlast a write: a gap in the run of pairs that have `key`. */
export class Position {
  readonly key: Key;
  /** The pairs between the gap and the start of the run, or its end. Without duplicates, always 0. */
  offset = 0;
  fromEnd: boolean;
  /** The set in which `Positions` holds this. */
  holder: Set<Position> | undefined = undefined;
  heldKey: PlainKey = '';
  isWatched = false;
  /** Set if updating the position failed. */
  failure: { error: unknown } | undefined = undefined;

  constructor(key: Key, fromEnd: boolean) {
    this.key = key;
    this.fromEnd = fromEnd;
  }
}

/**
 * Updates the positions that lie inside a run of equal keys, which shift when a pair before them is deleted
 * or a delete is rolled back. Scans at the start of a run need no update, and are not tracked.
 */
export class Positions implements Unsettled {
  readonly #host: IndexHost;
  readonly #keeper: ScanKeeper;
  /** The position that moved last. Most scans end before another moves or a write comes, and then need no tracking. */
  #newest: { position: Position; owner: object } | undefined;
  /** The positions that have moved since the last write. */
  readonly #moved = new Set<Position>();
  /** The other positions. They count from the start of their run, where no insert can shift them. */
  readonly #byKey = new Map<PlainKey, Set<Position>>();
  readonly #abandoned = new FinalizationRegistry<Position>((position) => this.#unfile(position));

  constructor(host: IndexHost, keeper: ScanKeeper) {
    this.#host = host;
    this.#keeper = keeper;
  }

  /** Notes that `position` has moved to the inside of a run. It is forgotten once `owner` is garbage. */
  watch(position: Position, owner: object): void {
    if (position === this.#newest?.position || position.holder === this.#moved) return;
    this.#trackNewest();
    this.#newest = { position, owner };
    this.#keeper.settleBeforeNextChange(this);
  }

  forget(position: Position): void {
    if (position === this.#newest?.position) this.#newest = undefined;
    if (!position.isWatched) return;
    position.isWatched = false;
    this.#abandoned.unregister(position);
    this.#unfile(position);
  }

  /** Prepares the moved positions for a write. Must run while the pairs are still as the scans saw them. */
  settle(): void {
    this.#trackNewest();
    for (const position of this.#moved) {
      if (position.fromEnd && position.offset > 0) this.#countFromStart(position);
      this.#file(position);
    }
  }

  /** The pair of `key` that had `ordinal` others before it is gone. */
  pairDeleted(key: PlainKey, ordinal: number): void {
    const shifted = this.#at(key).filter(({ offset }) => offset > ordinal);
    for (const position of shifted) this.#place(position, position.offset - 1);
    this.#keeper.onRollback(() => {
      const beyond = this.#at(key).filter(({ offset }) => offset > ordinal);
      const beside = shifted.filter((each) => isAt(each, key) && !each.fromEnd && each.offset === ordinal);
      for (const position of [...beyond, ...beside]) this.#place(position, position.offset + 1);
    });
  }

  /** All pairs in `range` are gone. */
  rangeDeleted(range: KeyRange): void {
    const [low, high] = [range.low.toPlain(), range.high.toPlain()];
    const isInRange = (key: PlainKey): boolean =>
      key >= low && (range.excludesHigh ? key < high : key <= high);
    for (const key of low === high ? [low] : [...this.#byKey.keys()].filter(isInRange)) {
      for (const position of this.#at(key)) {
        const { offset } = position;
        this.#place(position, 0);
        this.#keeper.onRollback(() => isAt(position, key) && this.#place(position, offset));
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

  #at(key: PlainKey): Position[] {
    return [...(this.#byKey.get(key) ?? [])];
  }

  #place(position: Position, offset: number): void {
    position.offset = offset;
    position.fromEnd = false;
    this.#file(position);
  }

  #countFromStart(position: Position): void {
    const pointer = new LeafPointer(this.#host.tree);
    try {
      this.#host.keepCurrent();
      pointer.seekBefore(position.key);
      position.offset = pointer.skip(position.key, Infinity, false) - position.offset;
      position.fromEnd = false;
    } catch (error) {
      // The scan reports this when it goes on. It must not fail the current write.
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

function isAt(position: Position, key: PlainKey): boolean {
  return position.key.toPlain() === key;
}
