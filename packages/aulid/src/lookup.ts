import {
  ENTRY_WORDS,
  Uint64,
  loadBigInt,
  lowerBound,
  MAX_KEY,
  POINTER_WORD,
  type Entry,
  type ExplainStep,
  type RouterContext,
} from '@aulid/core';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { TWO_LAYER_COUNT_WORD } from './entry-tree.ts';
import { MAX_LAYER, MIXED_TYPE, PACKED_TYPE, type NodeContext } from './inner-node.ts';
import { ROW_RECORD_WORD, ROW_WORDS, type Metanode } from './metanode.ts';
import { FIRST_PAGE_WORD } from './mixed-node.ts';
import { descriptorWord, FENCE_WORD, MIXED_COUNT_WORD, NODE_FLAG } from './mixed-page.ts';
import { PAGE_COUNT_WORD, predict } from './model.ts';
import { PACKED_CELL_WORD, PACKED_PAGE_WORD } from './packed-array.ts';
import { MIXED_KIND, TWO_LAYER_KIND } from './page-kinds.ts';
import { FULFILLED_OFFSET } from './state.ts';
import { heightOf, twoLayerPageFor } from './two-layer-node.ts';

/**
 * The way from the metanode down to a leaf. It reads pages in place and allocates nothing.
 *
 * A parent knows each child's greatest bound, so a lookup enters only a node that holds its answer, and never
 * climbs back.
 */
export class Lookup {
  readonly #context: NodeContext;
  readonly #pages: Pages;
  readonly #metanode: Metanode;
  readonly #successor: RouterContext['leafAfter'];
  readonly #slotsPerPage: number;
  /** Whether a mixed page answers every key by itself, as it does under the default tuning. */
  readonly #staysInPage: boolean;
  readonly #scratch = new Uint64();
  /** Where the entry that the last lookup went by lies. */
  #entryWords: Uint32Array | undefined;
  #entryAt = 0;

  constructor(context: NodeContext, metanode: Metanode, successor: RouterContext['leafAfter']) {
    this.#context = context;
    this.#pages = context.pages;
    this.#metanode = metanode;
    this.#successor = successor;
    this.#slotsPerPage = context.geometry.slotsPerPage;
    this.#staysInPage = context.tuning.scanForward && context.tuning.fences;
  }

  ceiling(key: bigint): Entry {
    this.#entryWords = undefined;
    const leaf = this.descend(Uint64.of(key), undefined, true);
    return {
      bound: this.#entryWords === undefined ? MAX_KEY : loadBigInt(this.#entryWords, this.#entryAt),
      leaf,
    };
  }

  /** Settles the common case, where the page of a root names the leaf, in code short enough to be inlined. */
  find(key: Uint64): number {
    if (!this.#staysInPage) return this.descend(key, undefined, false);
    const metanode = this.#metanode;
    metanode.keepCurrent();
    const root = metanode.indexFor(key);
    if (root === metanode.rootCount) return metanode.lastLeaf;

    const { table } = metanode;
    const record = root * ROW_WORDS + ROW_RECORD_WORD;
    // Most roots have one page, and then need no prediction.
    const slot = table[record + PAGE_COUNT_WORD] === 1 ? 0 : predict(table, record, this.#slotsPerPage, key);
    const page = this.#pageOf(table, record, slot);
    const item = seek(page, MIXED_COUNT_WORD, key);
    const at =
      item < page.word(MIXED_COUNT_WORD) ? entryWord(page, MIXED_COUNT_WORD, item) : page.base + FENCE_WORD;
    const pointer = page.words[at + POINTER_WORD];
    return pointer > 0 && pointer < NODE_FLAG ? pointer : this.descend(key, undefined, false);
  }

  /** With `needsEntry`, never takes the way through the leaf before, which finds the leaf but not its bound. */
  descend(key: Uint64, steps: ExplainStep[] | undefined, needsEntry: boolean): number {
    const metanode = this.#metanode;
    metanode.keepCurrent();
    const root = metanode.indexFor(key);
    steps?.push(describeMetanode(metanode, root));
    if (root === metanode.rootCount) return metanode.lastLeaf;

    let words = metanode.table;
    let record = root * ROW_WORDS + ROW_RECORD_WORD;
    for (let layer = 1; ; layer++) {
      const slot = predict(words, record, this.#slotsPerPage, key);
      let page = this.#pageOf(words, record, slot);
      let item = seek(page, MIXED_COUNT_WORD, key);

      if (!this.#staysInPage && !needsEntry && this.#goesByPredecessor(page, item, words, record, slot)) {
        return this.#leafAfter(page, item, slot, steps);
      }
      while (item === page.word(MIXED_COUNT_WORD)) {
        if (this.#trustsFences()) {
          steps?.push(
            mixedStep(page, `slot ${slot} and the rest of the page have no entry; its fence names the leaf`),
          );
          return this.#leafAt(page, page.base + FENCE_WORD);
        }
        steps?.push(mixedStep(page, `no entry from slot ${slot} to the end of the page; scanning on`));
        if (page.number + 1 >= words[record + FIRST_PAGE_WORD] + words[record + PAGE_COUNT_WORD])
          throw runsOut(page);
        page = this.#pages.read(page.number + 1, MIXED_KIND);
        item = 0;
      }

      const at = entryWord(page, MIXED_COUNT_WORD, item);
      const pointer = page.words[at + POINTER_WORD];
      steps?.push(mixedStep(page, describeItem(slot, pointer)));
      if (pointer < NODE_FLAG) return this.#leafAt(page, at);
      if (layer === MAX_LAYER) throw corruptPage(page.number, 'is part of a node that contains itself');
      const descriptor = descriptorWord(page, pointer);
      words = page.words;
      if (words[descriptor] !== MIXED_TYPE) return this.#findInArray(words, descriptor, key, steps);
      record = descriptor + 1;
    }
  }

  /** Reads the page that holds a slot of the node at word `record`. */
  #pageOf(words: Uint32Array, record: number, slot: number): Page {
    return this.#pages.read(words[record + FIRST_PAGE_WORD] + ((slot / this.#slotsPerPage) | 0), MIXED_KIND);
  }

  #findInArray(
    words: Uint32Array,
    descriptor: number,
    key: Uint64,
    steps: ExplainStep[] | undefined,
  ): number {
    const isPacked = words[descriptor] === PACKED_TYPE;
    const countWord = isPacked ? words[descriptor + PACKED_CELL_WORD] : TWO_LAYER_COUNT_WORD;
    let page = isPacked
      ? this.#context.cells.read(words[descriptor + PACKED_PAGE_WORD], countWord)
      : this.#pages.read(twoLayerPageFor(words, descriptor, key), TWO_LAYER_KIND);
    for (let height = heightOf(words[descriptor]); ; height--) {
      const index = seek(page, countWord, key);
      if (index === page.word(countWord)) throw runsOut(page);
      steps?.push({
        page: page.number,
        kind: isPacked ? 'packed-array' : 'two-layer',
        reason: `entry ${index + 1} of ${page.word(countWord)} names ${height === 0 ? 'the leaf' : 'a lower page'}`,
      });
      const at = entryWord(page, countWord, index);
      if (height === 0) return this.#leafAt(page, at);
      page = this.#pages.read(page.words[at + POINTER_WORD], TWO_LAYER_KIND);
    }
  }

  /**
   * The paper's way when the predicted slot is DATA with a smaller bound: read that leaf, and follow its link.
   * ScanFward spares the read if the page itself can name the leaf.
   */
  #goesByPredecessor(page: Page, item: number, words: Uint32Array, record: number, slot: number): boolean {
    if (this.#successor === undefined || item === 0) return false;
    const isInPage = item < page.word(MIXED_COUNT_WORD);
    if (this.#context.tuning.scanForward && (isInPage || this.#trustsFences())) return false;
    const slotOf = (at: number): number =>
      predict(words, record, this.#slotsPerPage, this.#scratch.load(page.words, at));
    const before = entryWord(page, MIXED_COUNT_WORD, item - 1);
    if (isInPage && slotOf(before + ENTRY_WORDS) === slot) return false;
    return page.words[before + POINTER_WORD] < NODE_FLAG && slotOf(before) === slot;
  }

  #leafAfter(page: Page, item: number, slot: number, steps: ExplainStep[] | undefined): number {
    const before = page.words[entryWord(page, MIXED_COUNT_WORD, item - 1) + POINTER_WORD];
    steps?.push(mixedStep(page, `slot ${slot} is DATA, with a smaller bound`), {
      page: before,
      kind: 'leaf',
      reason: 'all keys are less; following the link',
    });
    return this.#successor?.(before) as number;
  }

  #trustsFences(): boolean {
    return this.#context.tuning.fences || this.#context.state.getUint32(FULFILLED_OFFSET, true) === 1;
  }

  #leafAt(page: Page, at: number): number {
    const leaf = page.words[at + POINTER_WORD];
    if (leaf === 0) throw runsOut(page);
    this.#entryWords = page.words;
    this.#entryAt = at;
    return leaf;
  }
}

function seek(page: Page, countWord: number, key: Uint64): number {
  return lowerBound(page.words, entryWord(page, countWord, 0), ENTRY_WORDS, page.word(countWord) | 0, key);
}

function entryWord(page: Page, countWord: number, index: number): number {
  return page.base + countWord + 1 + index * ENTRY_WORDS;
}

function runsOut(page: Page): Error {
  return corruptPage(page.number, 'lacks an entry that its parent promises');
}

function describeMetanode({ rootCount, lastLeaf }: Metanode, root: number): ExplainStep {
  const beyond = lastLeaf === 0 ? 'the index is empty' : 'the key belongs to the last leaf';
  return {
    page: undefined,
    kind: 'metanode',
    reason: root === rootCount ? beyond : `root ${root + 1} of ${rootCount} covers the key`,
  };
}

function describeItem(slot: number, pointer: number): string {
  const found = pointer < NODE_FLAG ? 'DATA, and names the leaf' : 'a NODE';
  return `the model predicts slot ${slot}; the first entry for the key is ${found}`;
}

function mixedStep(page: Page, reason: string): ExplainStep {
  return { page: page.number, kind: 'mixed', reason };
}
