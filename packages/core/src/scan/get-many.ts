import { AulidError, describe } from '@aulid/pager';
import type { AnyKeyType, ValueOutput, AnyValueType } from '../api/data-types.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { Key } from '../keys/key.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import { BATCH_KEYS } from '../prefetch/leaf-search.ts';
import type { Tree } from '../tree/tree.ts';

/**
 * Looks up many keys. A warm lookup spends much of its time waiting for its leaf to come from memory, so each step is
 * taken for a batch of keys before the next, and the waits overlap.
 */
export class BatchLookup<K extends AnyKeyType, V extends AnyValueType> {
  readonly #tree: Tree;
  readonly #codecs: Codecs<K, V>;
  readonly #pointer: LeafPointer;
  readonly #keys: Key[];
  readonly #leaves = new Int32Array(BATCH_KEYS);
  readonly #hints = new Int32Array(BATCH_KEYS);

  constructor(tree: Tree, codecs: Codecs<K, V>) {
    this.#tree = tree;
    this.#codecs = codecs;
    this.#pointer = new LeafPointer(tree);
    this.#keys = Array.from({ length: BATCH_KEYS }, () => tree.chain.layout.keys.createKey());
  }

  getAll(inputs: ArrayLike<unknown>): (ValueOutput<V> | undefined)[] {
    const { chain, router } = this.#tree;
    const [codecs, pointer, keys, leaves, hints] = [
      this.#codecs,
      this.#pointer,
      this.#keys,
      this.#leaves,
      this.#hints,
    ];
    const values: (ValueOutput<V> | undefined)[] = new Array<undefined>(inputs.length);
    for (let from = 0; from < inputs.length; from += BATCH_KEYS) {
      const count = Math.min(BATCH_KEYS, inputs.length - from);
      for (let index = 0; index < count; index++) {
        codecs.keys.encode(inputs[from + index], keys[index]);
        leaves[index] = router.find(keys[index]);
      }
      chain.search.prepareEach(leaves, keys, count, hints);
      for (let index = 0; index < count; index++) {
        const isFound = pointer.seekExactlyIn(leaves[index], keys[index], hints[index]);
        values[from + index] = isFound ? codecs.valueAt(pointer.leaf, pointer.slot) : undefined;
      }
      chain.pages.release();
    }
    return values;
  }
}

/** A string does not count: it is one key. */
export function isIterable(keys: unknown): keys is Iterable<unknown> {
  return typeof keys === 'object' && keys !== null && Symbol.iterator in keys;
}

export function assertIterableOfKeys(keys: unknown): void {
  if (isIterable(keys)) return;
  throw new AulidError(
    'MISUSE',
    `getMany takes an array or another iterable of keys, not ${describe(keys)}.`,
  );
}
