import {
  MAX_KEY,
  type Entry,
  type EntryList,
  type ExplainStep,
  type Uint64,
  type RouterContext,
  type Router,
  type RouterVisitor,
  type Tuning,
} from '@aulid/core';
import { damaged, corruptPage } from '@aulid/pager';
import { FULFILLED_OFFSET } from './format/state.ts';
import { Lookup } from './lookup.ts';
import { EntrySpan } from './model/entry-span.ts';
import type { NodeContext, NodeVisitor } from './nodes/inner-node.ts';
import { createNodeContext } from './nodes/node-context.ts';
import { Metanode } from './root/metanode.ts';
import { RootEditor } from './root/root-editor.ts';

/** AULID's inner nodes. The entry for `MAX_KEY` is the metanode's last leaf; the roots hold all others. */
export class AulidRouter implements Router<Uint64, bigint> {
  readonly modifications: Router['modifications'];
  readonly #context: NodeContext;
  readonly #metanode: Metanode;
  readonly #lookup: Lookup;
  readonly #roots: RootEditor;

  constructor(context: RouterContext, tuning: Tuning) {
    this.#context = createNodeContext(context, tuning);
    this.modifications = this.#context.modifications;
    this.#metanode = new Metanode(this.#context);
    this.#lookup = new Lookup(this.#context, this.#metanode, context.leafAfter);
    this.#roots = new RootEditor(this.#context, this.#metanode);
  }

  get residentPages(): number {
    return this.#metanode.tablePages.numbers.length;
  }

  get residentBytes(): number {
    return this.#metanode.table.byteLength;
  }

  load(): void {
    this.#metanode.load();
  }

  find(key: Uint64): number {
    return this.#lookup.find(key);
  }

  explain(key: Uint64, steps: ExplainStep[]): number {
    return this.#lookup.descend(key, steps, false);
  }

  ceiling(key: bigint): Entry {
    return this.#lookup.ceiling(key);
  }

  build(entries: EntryList, fill: number, reserved: number[]): void {
    this.#metanode.keepCurrent();
    const last = entries.length - 1;
    this.#metanode.lastLeaf = entries.pointers[last];
    if (last > 0) this.#roots.build(new EntrySpan(entries, 0, last), fill, reserved);
    this.#setFulfilled(this.#context.tuning.fulfill);
  }

  insert(bound: bigint, leaf: number): void {
    this.#beginChange();
    if (bound === MAX_KEY) this.#metanode.lastLeaf = leaf;
    else this.#roots.insert(bound, leaf);
  }

  remove(bound: bigint): void {
    this.#beginChange();
    if (bound === MAX_KEY) this.#metanode.lastLeaf = 0;
    else this.#roots.remove(bound);
  }

  repoint(bound: bigint, leaf: number): void {
    this.#beginChange();
    if (bound === MAX_KEY) this.#metanode.lastLeaf = leaf;
    else this.#roots.repoint(bound, leaf);
  }

  visit(visitor: RouterVisitor): void {
    const metanode = this.#metanode;
    metanode.load();
    for (const number of metanode.tablePages.numbers) visitor.pages(number, 1);

    const cells = new Map<number, Set<number>>();
    let previous = -1n;
    const nodeVisitor: NodeVisitor = {
      ...visitor,
      entry(bound, leaf, height) {
        if (bound <= previous) throw corruptPage(leaf, 'has a bound that is out of order in the router');
        previous = bound;
        visitor.entry(bound, leaf, height);
      },
      cell(page, word) {
        if (!cells.has(page)) visitor.pages(page, 1);
        cells.set(page, (cells.get(page) ?? new Set<number>()).add(word));
      },
    };
    for (let index = 0; index < metanode.rootCount; index++) {
      const { node, lastBound } = metanode.root(index);
      node.visit(nodeVisitor);
      if (previous !== lastBound) throw damaged(`root ${index + 1} does not end where the metanode says`);
    }
    if (metanode.lastLeaf !== 0) nodeVisitor.entry(MAX_KEY, metanode.lastLeaf, 0);
    this.#context.cells.check(cells);
  }

  /** Under `fulfill` writes do not maintain the fences, so the first change makes them all invalid. */
  #beginChange(): void {
    this.#metanode.keepCurrent();
    this.#setFulfilled(false);
  }

  #setFulfilled(isFulfilled: boolean): void {
    this.#context.state.setUint32(FULFILLED_OFFSET, isFulfilled ? 1 : 0, true);
  }
}
