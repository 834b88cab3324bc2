import {
  ENTRY_WORDS,
  Uint64,
  loadBigInt,
  searchBounds,
  MAX_KEY,
  POINTER_WORD,
  type Entry,
  type ExplainStep,
  type RouterContext,
} from '@aulid/core';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { describeEntry, describeMetanode, describePageChoice } from './explanations.ts';
import {
  FIRST_PAGE_WORD,
  heightOf,
  MAX_LAYER,
  MIXED_TYPE,
  PACKED_CELL_WORD,
  PACKED_PAGE_WORD,
  PACKED_TYPE,
  PAGE_COUNT_WORD,
  twoLayerPageFor,
} from './format/descriptor.ts';
import { descriptorWord, FENCE_WORD, MIXED_COUNT_WORD, NODE_FLAG } from './format/mixed-page.ts';
import { MIXED_KIND, TWO_LAYER_KIND } from './format/page-kinds.ts';
import { FULFILLED_OFFSET } from './format/state.ts';
import { TWO_LAYER_COUNT_WORD } from './format/two-layer-page.ts';
import { predict } from './model/model.ts';
import type { NodeContext } from './nodes/inner-node.ts';
import type { Metanode } from './root/metanode.ts';
import { ROW_SUMMARY_WORD, ROW_WORDS } from './root/table-pages.ts';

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
  readonly #nextLeaf: RouterContext['leafAfter'];
  readonly #slotsPerPage: number;
  /** Whether a mixed page answers every key by itself, as it does under the default tuning. */
  readonly #staysInPage: boolean;
  readonly #scratch = new Uint64();
  /** Where `descend` found its entry, for `ceiling` to read the bound. */
  #entryWords: Uint32Array | undefined;
  #entryAt = 0;

  constructor(context: NodeContext, metanode: Metanode, nextLeaf: RouterContext['leafAfter']) {
    this.#context = context;
    this.#pages = context.pages;
    this.#metanode = metanode;
    this.#nextLeaf = nextLeaf;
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
    const summary = root * ROW_WORDS + ROW_SUMMARY_WORD;
    const slot = this.#needsModel(table, summary) ? predict(table, summary, this.#slotsPerPage, key) : 0;
    const page = this.#pageOf(table, summary, slot);
    const item = seek(page, MIXED_COUNT_WORD, key);
    const at =
      item < page.word(MIXED_COUNT_WORD) ? entryWord(page, MIXED_COUNT_WORD, item) : page.base + FENCE_WORD;
    const pointer = page.words[at + POINTER_WORD];
    return pointer > 0 && pointer < NODE_FLAG ? pointer : this.descend(key, undefined, false);
  }

  /** The general case. With `needsEntry` it never goes through the leaf before, which yields a leaf but not its bound. */
  descend(key: Uint64, steps: ExplainStep[] | undefined, needsEntry: boolean): number {
    const metanode = this.#metanode;
    metanode.keepCurrent();
    const root = metanode.indexFor(key);
    steps?.push(describeMetanode(metanode, root));
    if (root === metanode.rootCount) return metanode.lastLeaf;

    let words = metanode.table;
    let summary = root * ROW_WORDS + ROW_SUMMARY_WORD;
    for (let layer = 1; ; layer++) {
      const usesModel = this.#needsModel(words, summary);
      const slot = usesModel ? predict(words, summary, this.#slotsPerPage, key) : 0;
      let page = this.#pageOf(words, summary, slot);
      let item = seek(page, MIXED_COUNT_WORD, key);
      let arrival = steps && describePageChoice(words, summary, page.number, usesModel);

      if (!this.#staysInPage && !needsEntry && this.#goesByPredecessor(page, item, words, summary, slot)) {
        steps?.push(mixedStep(page, `${arrival}; the predicted entry names a leaf of lesser keys`));
        return this.#leafAfter(page, item, steps);
      }
      while (item === page.word(MIXED_COUNT_WORD)) {
        if (this.#trustsFences()) {
          steps?.push(mixedStep(page, `${arrival}; the key is past its entries, and it names the next leaf`));
          return this.#leafAt(page, page.base + FENCE_WORD);
        }
        steps?.push(mixedStep(page, `${arrival}; the key is past its entries`));
        if (page.number + 1 >= words[summary + FIRST_PAGE_WORD] + words[summary + PAGE_COUNT_WORD])
          throw runsOut(page);
        page = this.#pages.read(page.number + 1, MIXED_KIND);
        item = 0;
        arrival = 'the search goes on in the next page';
      }

      const at = entryWord(page, MIXED_COUNT_WORD, item);
      const pointer = page.words[at + POINTER_WORD];
      steps?.push(
        mixedStep(
          page,
          `${arrival}; ${describeEntry(item, page.word(MIXED_COUNT_WORD), pointer < NODE_FLAG)}`,
        ),
      );
      if (pointer < NODE_FLAG) return this.#leafAt(page, at);
      if (layer === MAX_LAYER) throw corruptPage(page.number, 'is part of a node that contains itself');
      const descriptor = descriptorWord(page, pointer);
      words = page.words;
      if (words[descriptor] !== MIXED_TYPE) return this.#findInArray(words, descriptor, key, steps);
      summary = descriptor + 1;
    }
  }

  /** Most roots have one page. If that page answers every key, there is nothing for a model to predict. */
  #needsModel(words: Uint32Array, summary: number): boolean {
    return words[summary + PAGE_COUNT_WORD] !== 1 || !this.#staysInPage;
  }

  /** Reads the page that holds a slot of the node at word `summary`. */
  #pageOf(words: Uint32Array, summary: number, slot: number): Page {
    return this.#pages.read(words[summary + FIRST_PAGE_WORD] + ((slot / this.#slotsPerPage) | 0), MIXED_KIND);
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
        reason: describeEntry(index, page.word(countWord), height === 0),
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
  #goesByPredecessor(page: Page, item: number, words: Uint32Array, summary: number, slot: number): boolean {
    if (this.#nextLeaf === undefined || item === 0) return false;
    const isInPage = item < page.word(MIXED_COUNT_WORD);
    if (this.#context.tuning.scanForward && (isInPage || this.#trustsFences())) return false;
    const slotOf = (at: number): number =>
      predict(words, summary, this.#slotsPerPage, this.#scratch.load(page.words, at));
    const before = entryWord(page, MIXED_COUNT_WORD, item - 1);
    if (isInPage && slotOf(before + ENTRY_WORDS) === slot) return false;
    return page.words[before + POINTER_WORD] < NODE_FLAG && slotOf(before) === slot;
  }

  #leafAfter(page: Page, item: number, steps: ExplainStep[] | undefined): number {
    const before = page.words[entryWord(page, MIXED_COUNT_WORD, item - 1) + POINTER_WORD];
    steps?.push({
      page: before,
      kind: 'leaf',
      reason: 'all its keys are less, so the search follows its link',
    });
    return this.#nextLeaf?.(before) as number;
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
  return searchBounds(page.words, entryWord(page, countWord, 0), ENTRY_WORDS, page.word(countWord) | 0, key);
}

function entryWord(page: Page, countWord: number, index: number): number {
  return page.base + countWord + 1 + index * ENTRY_WORDS;
}

function runsOut(page: Page): Error {
  return corruptPage(page.number, 'lacks an entry that its parent promises');
}

function mixedStep(page: Page, reason: string): ExplainStep {
  return { page: page.number, kind: 'mixed', reason };
}
