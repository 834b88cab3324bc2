import { ENTRY_BYTES, EntryArray, loadBigInt, storeBigInt, type Entry } from '@aulid/core';
import { corruptPage, type Page, type Pages } from '@aulid/pager';
import { DESCRIPTOR_WORDS, type Describable } from './descriptor.ts';
import { DESCRIPTOR_BYTES, MIXED_HEADER_BYTES } from './geometry.ts';
import { MIXED_KIND } from './page-kinds.ts';

const DESCRIPTOR_COUNT_WORD = 4;
/** The *fence* is the first entry in the later pages of the node, or zeros. */
export const FENCE_WORD = 5;
export const MIXED_COUNT_WORD = 8;
/** The top bit of a pointer, which no page number has. The other bits are then the index of a descriptor. */
export const NODE_FLAG = 2 ** 31;

export const NO_FENCE: Entry = { bound: 0n, leaf: 0 };

export function validateMixedPages(pages: Pages): void {
  pages.validate(MIXED_KIND, (page) => freeBytesOf(page) >= 0);
}

/** Where the descriptor that `pointer` names lies in the page's slab. */
export function descriptorWord(page: Page, pointer: number): number {
  const index = pointer - NODE_FLAG;
  if (index >= page.word(DESCRIPTOR_COUNT_WORD))
    throw corruptPage(page.number, 'names a child that it lacks');
  return page.base + page.bytes.length / 4 - (index + 1) * DESCRIPTOR_WORDS;
}

function freeBytesOf(page: Page): number {
  const used =
    page.word(MIXED_COUNT_WORD) * ENTRY_BYTES + page.word(DESCRIPTOR_COUNT_WORD) * DESCRIPTOR_BYTES;
  return page.bytes.length - MIXED_HEADER_BYTES - used;
}

/**
 * One page of a mixed node. Its slots share one sorted array of *items*, and an item's slot is whatever the model
 * gives for its bound, so a NULL slot takes no room. A DATA item is an entry. A NODE item is alone in its slot,
 * has the greatest bound of its child, and points at the child's descriptor at the end of the page.
 */
export class MixedPage {
  readonly items: EntryArray;
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
    this.items = new EntryArray(page, MIXED_COUNT_WORD);
  }

  get freeBytes(): number {
    return freeBytesOf(this.page);
  }

  get nodeCount(): number {
    return this.page.word(DESCRIPTOR_COUNT_WORD);
  }

  get fence(): Entry {
    const { words, base } = this.page;
    return { bound: loadBigInt(words, base + FENCE_WORD), leaf: this.page.word(FENCE_WORD + 2) };
  }

  set fence({ bound, leaf }: Entry) {
    storeBigInt(this.page.words, this.page.base + FENCE_WORD, bound);
    this.page.setWord(FENCE_WORD + 2, leaf);
  }

  isNode(index: number): boolean {
    return this.items.pointer(index) >= NODE_FLAG;
  }

  descriptorOf(index: number): number {
    return descriptorWord(this.page, this.items.pointer(index));
  }

  insertData(index: number, bound: bigint, leaf: number): void {
    this.#assertRoom(ENTRY_BYTES);
    this.items.insert(index, bound, leaf);
  }

  insertNode(index: number, bound: bigint, child: Describable): void {
    this.#assertRoom(ENTRY_BYTES + DESCRIPTOR_BYTES);
    this.items.insert(index, bound, NODE_FLAG + this.nodeCount);
    this.page.setWord(DESCRIPTOR_COUNT_WORD, this.nodeCount + 1);
    this.updateNode(index, bound, child);
  }

  updateNode(index: number, bound: bigint, child: Describable): void {
    const at = this.descriptorOf(index);
    this.items.set(index, bound, this.items.pointer(index));
    this.page.words.fill(0, at, at + DESCRIPTOR_WORDS);
    child.encode(this.page.words, at);
  }

  /** The last descriptor moves into the hole. */
  removeNode(index: number): void {
    const { items, page } = this;
    const [pointer, hole] = [items.pointer(index), this.descriptorOf(index)];
    const lastPointer = NODE_FLAG + this.nodeCount - 1;
    const last = descriptorWord(page, lastPointer);
    page.words.copyWithin(hole, last, last + DESCRIPTOR_WORDS).fill(0, last, last + DESCRIPTOR_WORDS);
    page.setWord(DESCRIPTOR_COUNT_WORD, this.nodeCount - 1);
    items.remove(index);
    for (let other = 0; other < items.count; other++) {
      if (items.pointer(other) === lastPointer) items.set(other, items.bound(other), pointer);
    }
  }

  #assertRoom(bytes: number): void {
    if (this.freeBytes < bytes)
      throw corruptPage(this.page.number, 'has no room for an entry that belongs in it');
  }
}
