import type { Key } from '../keys/key.ts';
import { Value } from '../leaf/value.ts';
import type { Tree } from '../tree/tree.ts';
import { MAX_BUFFERED_VALUE_BYTES, PairBuffer } from './pair-buffer.ts';
import { TreeEditor } from './tree-editor.ts';

/** A run is scattered once this many more of its puts have changed leaves than have not. */
const SCATTERED_JUMPS = 32;
/** What the queues of a file may hold together, as a share of its pool. */
const POOL_SHARE = 1 / 4;
const MAX_QUEUED_BYTES = 64 * 1024 * 1024;
/** A buffer that has held more is given up when it is emptied. */
const MAX_KEPT_BYTES = 256 * 1024;

/** The bytes in all the queues of one file. */
export interface QueuedBytes {
  total: number;
}

/** So many leaves are fetched from memory together. */
const batchLeaves = new Int32Array(16);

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
  readonly #queuedBytes: QueuedBytes;
  /** 0 if puts are never queued. */
  readonly #maxBytes: number;
  #pairs: PairBuffer | undefined;
  #jumps = 0;
  #lastLeaf = 0;
  /** All ones for a descending pass. Passes alternate, so that each starts among the leaves that are still in the pool. */
  #flip = 0;

  constructor(tree: Tree, queuedBytes: QueuedBytes) {
    const { version, poolPages, pageSize } = tree.chain.pages;
    const mayQueue = version.queuesPuts && !tree.duplicates;
    this.#tree = tree;
    this.#editor = new TreeEditor(tree);
    this.#queuedBytes = queuedBytes;
    this.#maxBytes = mayQueue ? Math.min(poolPages * pageSize * POOL_SHARE, MAX_QUEUED_BYTES) : 0;
  }

  get isEmpty(): boolean {
    return this.#pairs === undefined || this.#pairs.count === 0;
  }

  /** Runs within `Store.write`. */
  put(key: Key, value: Value): void {
    this.isInRun = true;
    if (this.#jumps < SCATTERED_JUMPS) return this.#putNow(key, value);
    const { chain } = this.#tree;
    const pairs = (this.#pairs ??= new PairBuffer());
    // A queue that outgrew its tree would learn little from the leaves that there are now.
    const hasRoom = this.#queuedBytes.total < this.#maxBytes && pairs.count < chain.pairs;
    if (!hasRoom || value.length > MAX_BUFFERED_VALUE_BYTES) {
      this.#makeQueued();
      return this.#putNow(key, value);
    }
    const { byteLength } = pairs;
    pairs.add(key, value);
    this.#queuedBytes.total += pairs.byteLength - byteLength;
  }

  /** Runs within `Store.write`, unless the queue `isEmpty`. */
  endRun(): void {
    this.#makeQueued();
    this.discard();
  }

  discard(): void {
    this.isInRun = false;
    this.#jumps = 0;
    this.#empty();
  }

  #putNow(key: Key, value: Value): void {
    const leaf = this.#editor.put(key, value);
    if (leaf !== this.#lastLeaf && this.#maxBytes > 0) this.#jumps++;
    else if (this.#jumps > 0) this.#jumps--;
    this.#lastLeaf = leaf;
  }

  #makeQueued(): void {
    const pairs = this.#pairs;
    if (pairs === undefined || pairs.count === 0) return;
    const { chain } = this.#tree;
    const key = chain.layout.keys.createKey();
    const value = new Value();
    // These puts have returned. So even a failure that has changed no page must end their transaction.
    chain.pages.noteChange();
    const order = this.#inLeafOrder(pairs, key);
    for (let from = 0; from < pairs.count; from += batchLeaves.length) {
      const count = Math.min(batchLeaves.length, pairs.count - from);
      for (let index = 0; index < count; index++)
        batchLeaves[index] = order[2 * (from + index) + 1] ^ this.#flip;
      chain.pages.prefetchForPatch(batchLeaves, count);
      for (let index = 0; index < count; index++) {
        const at = order[2 * (from + index)];
        this.#editor.putNear(batchLeaves[index], pairs.readKey(at, key), pairs.readValue(at, value));
        chain.pages.release();
      }
    }
    this.#flip = ~this.#flip;
    this.#empty();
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

  #empty(): void {
    const pairs = this.#pairs;
    if (pairs === undefined) return;
    this.#queuedBytes.total -= pairs.byteLength;
    if (pairs.byteLength > MAX_KEPT_BYTES) this.#pairs = undefined;
    pairs.clear();
  }
}
