import { checkValue, damaged, integerFrom } from '@aulid/pager';
import type { AnyKeyType, AnyValueType, KeyOutput } from '../api/data-types.ts';
import type { Format } from '../api/options.ts';
import { keyCodecOf, type KeyCodec } from '../codecs/key-codecs.ts';
import type { PlainKey } from '../keys/key.ts';
import { countOf } from '../leaf/leaf.ts';
import type { Tree } from '../tree/tree.ts';

const ENTRIES_PER_STEP = 4096;
/** Its multiples spread evenly, so that no place within a leaf is sampled more often than another. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/**
 * Finds keys at about even ranks. It lists the leaves from the router, and reads at most `count` of them. All of its steps
 * must see one commit. Each runs within `Store.read`, releases all pages, and can be taken again if a read has failed.
 */
export class KeySample<K extends AnyKeyType> {
  readonly #tree: Tree;
  readonly #codec: KeyCodec<K>;
  readonly #count: number;
  readonly #leaves: number[] = [];
  /** The least key whose leaf is not listed yet, if there is one. */
  #unlisted: PlainKey | undefined;

  constructor(tree: Tree, format: Format<K, AnyValueType>, count: number) {
    checkValue('The count of sample', count, integerFrom(2));
    const { chain } = tree;
    this.#tree = tree;
    this.#codec = keyCodecOf(format.keys, format.pageSize);
    this.#count = count;
    this.#unlisted = chain.first === 0 ? undefined : chain.layout.keys.least;
  }

  /** All steps at once. */
  take(): KeyOutput<K>[] {
    while (this.listMore());
    return this.choose(this.reads().map((read) => read()));
  }

  /** The first steps. Returns false once all leaves are listed. */
  listMore(): boolean {
    const { router, chain } = this.#tree;
    const { keys } = chain.layout;
    chain.pages.release();
    for (let left = ENTRIES_PER_STEP; left > 0 && this.#unlisted !== undefined; left--) {
      const { bound, leaf } = router.ceiling(this.#unlisted);
      if (this.#leaves.push(leaf) > chain.leafCount)
        throw damaged('its router names more leaves than it has');
      this.#unlisted = bound === keys.greatest ? undefined : keys.after(bound);
    }
    return this.#unlisted !== undefined;
  }

  /** The other steps, each of which reads one leaf. Give their results to `choose`, in this order. */
  reads(): (() => KeyOutput<K>[])[] {
    const leaves = this.#leaves;
    if (leaves.length <= this.#count) return leaves.map((leaf) => () => this.#keysIn(leaf));
    const last = this.#count - 1;
    return Array.from({ length: this.#count }, (_, rank) => {
      const leaf = leaves[Math.round((rank * (leaves.length - 1)) / last)];
      return () => this.#keysIn(leaf, rank === last ? 1 : (rank * GOLDEN_SHARE) % 1);
    });
  }

  choose(results: KeyOutput<K>[][]): KeyOutput<K>[] {
    const keys = results.flat(1) as KeyOutput<K>[];
    if (keys.length <= this.#count) return keys;
    const spacing = (keys.length - 1) / (this.#count - 1);
    return Array.from({ length: this.#count }, (_, rank) => keys[Math.round(rank * spacing)]);
  }

  /** All the keys of a leaf, or only the one that lies this `share` of the way through it. */
  #keysIn(number: number, share?: number): KeyOutput<K>[] {
    const { chain } = this.#tree;
    chain.pages.release();
    const leaf = chain.read(number);
    const key = chain.layout.keys.createKey();
    const keyAt = (slot: number): KeyOutput<K> => this.#codec.decode(chain.layout.readKey(leaf, slot, key));
    if (share !== undefined) return [keyAt(Math.round(share * (countOf(leaf) - 1)))];
    return Array.from({ length: countOf(leaf) }, (_, slot) => keyAt(slot));
  }
}
