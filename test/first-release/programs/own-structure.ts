// A structure of your own on the page store: a stack of numbers. It has no code for atomicity, recovery or
// checksums, and crashTest shows that it needs none.
import assert from 'node:assert/strict';
import { openStore, type Backend, type Store } from 'aulid/pager';
import { crashTest } from 'aulid/testkit';

const STACK_PAGE = 16;

// A page's 32-bit words. Words 0 to 3 are the store's.
const BELOW = 4;
const COUNT = 5;
const FIRST_ITEM = 6;

class Stack {
  readonly store: Store;

  constructor(backend: Backend) {
    this.store = openStore(backend, { schema: 'stack 1', pageSize: 512 });
  }

  /** The top page, or 0. It lies in the state, which commits and rolls back with the pages. */
  get #top(): number {
    return this.store.pages.state.getUint32(0, true);
  }

  set #top(number: number) {
    this.store.pages.state.setUint32(0, number, true);
  }

  push(item: number): void {
    const { pages } = this.store;
    this.store.write(() => {
      const capacity = pages.pageSize / 4 - FIRST_ITEM;
      if (this.#top === 0 || pages.read(this.#top, STACK_PAGE).word(COUNT) === capacity) {
        const fresh = pages.create(pages.allocate(), STACK_PAGE);
        fresh.setWord(BELOW, this.#top);
        this.#top = fresh.number;
      }
      const page = pages.edit(this.#top, STACK_PAGE);
      page.setWord(FIRST_ITEM + page.word(COUNT), item);
      page.setWord(COUNT, page.word(COUNT) + 1);
    });
  }

  pop(): number | undefined {
    const { pages } = this.store;
    return this.store.write(() => {
      if (this.#top === 0) return undefined;
      const page = pages.edit(this.#top, STACK_PAGE);
      page.setWord(COUNT, page.word(COUNT) - 1);
      const item = page.word(FIRST_ITEM + page.word(COUNT));
      if (page.word(COUNT) === 0) {
        this.#top = page.word(BELOW);
        pages.free(page.number);
      }
      return item;
    });
  }

  /** Verifies that each page is the stack's or free, and returns the items from the top down. */
  check(): number[] {
    const items: number[] = [];
    this.store.check((ledger) => {
      for (let number = this.#top; number !== 0;) {
        ledger.claim(number);
        const page = this.store.pages.read(number, STACK_PAGE);
        for (let slot = page.word(COUNT) - 1; slot >= 0; slot--) items.push(page.word(FIRST_ITEM + slot));
        number = page.word(BELOW);
      }
    });
    return items;
  }

  close(): void {
    this.store.close();
  }
}

/** The height of the stack after each commit. Item n always lies at height n. */
const HEIGHTS = [0, 100, 400, 30, 260, 0, 5];

const report = crashTest({
  open: (backend) => new Stack(backend),
  workload(stack, acknowledge) {
    let height = 0;
    for (const target of HEIGHTS.slice(1)) {
      stack.store.transaction(() => {
        while (height < target) stack.push(++height);
        while (height > target) assert.equal(stack.pop(), height--);
      });
      acknowledge();
    }
  },
  verify(stack, { acknowledged }) {
    const items = stack.check();
    assert.ok(HEIGHTS.slice(acknowledged, acknowledged + 2).includes(items.length));
    assert.ok(items.every((item, depth) => item === items.length - depth));
  },
});

console.log(report);
