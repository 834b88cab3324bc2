import type { Transaction } from '@aulid/pager';
import type { Key } from '../keys/key.ts';
import { Value } from '../leaf/value.ts';
import { prefetchPages } from '../prefetch/prefetch.ts';
import type { Tree } from '../tree/tree.ts';
import { MAX_BUFFERED_VALUE_BYTES, PairBuffer } from './pair-buffer.ts';
import { TreeEditor } from './tree-editor.ts';

/** A *jump* is a put to another leaf than the last one's. A run is scattered once it has this many more than others. */
const SCATTERED_JUMPS = 32;
/** After a long scattered run, the next is likely to be alike, and this many are enough. */
const REPEAT_JUMPS = 2;
/** What the queues of a transaction may hold together, as a share of the pool. */
const POOL_SHARE = 1 / 4;
const MAX_QUEUED_BYTES = 64 * 1024 * 1024;
/** So many leaves are fetched from memory together. */
const BATCH_LEAVES = 16;

/**
 * The puts to one tree. A *run* is a series of them within one transaction, with no other use of the tree between.
 *
 * A put to a random leaf mostly waits for that leaf, to come from memory or from the disk. So once a run has turned out
 * to be scattered, its further puts are queued, and made together when it ends: in the order of their leaves, so that
 * each is read once, and in batches whose waits overlap. Puts of one key keep their order. The first puts of a
 * run are never queued, so a scan that is under way has seen `Pages.clock` advance, and will end the run.
 *
 * The owner must call `endRun` before any other use of the tree and before a savepoint or a commit, and `discard` after
 * a rollback.
 */
export class PutQueue {
  /** Whether there has been a put since the last `endRun`. */
  isInRun = false;
  readonly #tree: Tree;
  readonly #editor: TreeEditor;
  readonly #maxBytes: number;
  readonly #mayQueue: boolean;
  /** Present while any are queued. */
  #pairs: PairBuffer | undefined;
  #queued!: Transaction['queued'];
  #jumps = 0;
  #lastLeaf = 0;
  /** All ones for a descending pass. Passes alternate, so that each starts among the leaves that are still in the pool. */
  #flip = 0;

  constructor(tree: Tree) {
    const { version, poolPages, pageSize } = tree.chain.pages;
    this.#tree = tree;
    this.#editor = new TreeEditor(tree);
    this.#maxBytes = Math.min(poolPages * pageSize * POOL_SHARE, MAX_QUEUED_BYTES);
    this.#mayQueue = version.queuesPuts && poolPages > 0;
  }

  get isEmpty(): boolean {
    return this.#pairs === undefined;
  }

  /** Runs within `Store.write`. */
  put(key: Key, value: Value, transaction: Transaction): void {
    this.isInRun = true;
    if (this.#jumps < SCATTERED_JUMPS) return this.#putNow(key, value);
    // Sorting by leaf gains little once the queue holds more than the tree does, so it is emptied first.
    const hasRoom = (this.#pairs?.count ?? 0) < this.#tree.chain.pairs;
    if (!hasRoom || value.length > MAX_BUFFERED_VALUE_BYTES) {
      this.#makeQueued();
      return this.#putNow(key, value);
    }
    const pairs = (this.#pairs ??= new PairBuffer());
    const { byteLength } = pairs;
    pairs.add(key, value);
    this.#queued = transaction.queued;
    this.#queued.bytes += pairs.byteLength - byteLength;
    if (this.#queued.bytes > this.#maxBytes) transaction.makeQueuedPuts();
  }

  /** Runs within `Store.write`, unless the queue `isEmpty`. */
  endRun(): void {
    const wasLong = (this.#pairs?.count ?? 0) >= SCATTERED_JUMPS;
    this.#makeQueued();
    this.discard();
    if (wasLong) this.#jumps = SCATTERED_JUMPS - REPEAT_JUMPS;
  }

  discard(): void {
    this.isInRun = false;
    this.#jumps = 0;
    this.#takePairs();
  }

  #putNow(key: Key, value: Value): void {
    const leaf = this.#editor.put(key, value);
    if (leaf !== this.#lastLeaf && this.#mayQueue) this.#jumps++;
    else if (this.#jumps > 0) this.#jumps--;
    this.#lastLeaf = leaf;
  }

  #makeQueued(): void {
    const pairs = this.#takePairs();
    if (pairs === undefined) return;
    const { chain } = this.#tree;
    const key = chain.layout.keys.createKey();
    const value = new Value();
    const leaves = new Int32Array(BATCH_LEAVES);
    // These puts were reported as done. So any failure must abort the transaction, even if no page has changed.
    chain.pages.noteChange();
    const order = this.#inLeafOrder(pairs, key);
    for (let from = 0; from < pairs.count; from += BATCH_LEAVES) {
      const count = Math.min(BATCH_LEAVES, pairs.count - from);
      for (let index = 0; index < count; index++) {
        leaves[index] = order[2 * (from + index) + 1] ^ this.#flip;
      }
      prefetchPages(chain.pages, leaves, count);
      for (let index = 0; index < count; index++) {
        const at = order[2 * (from + index)];
        this.#editor.put(pairs.readKey(at, key), pairs.readValue(at, value), leaves[index]);
        chain.pages.release();
      }
    }
    this.#flip = ~this.#flip;
  }

  /** Two words for each pair: its position, and the leaf that its key has now, flipped. */
  #inLeafOrder(pairs: PairBuffer, key: Key): Uint32Array {
    const { router, chain } = this.#tree;
    const order = new Uint32Array(2 * pairs.count);
    for (let word = 0, at = 0; word < order.length; word += 2, at = pairs.next(at)) {
      order[word] = at;
      order[word + 1] = router.find(pairs.readKey(at, key)) ^ this.#flip;
      chain.pages.release();
    }
    new BigUint64Array(order.buffer).sort();
    return order;
  }

  #takePairs(): PairBuffer | undefined {
    const pairs = this.#pairs;
    this.#pairs = undefined;
    if (pairs !== undefined) this.#queued.bytes -= pairs.byteLength;
    return pairs;
  }
}
