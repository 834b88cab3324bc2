import { loadBigInt, storeBigInt, type Entry, type EntryList } from '@aulid/core';
import { corruptPage } from '@aulid/pager';
import {
  heightOf,
  TWO_LAYER_FANOUT,
  TWO_LAYER_PAGES_WORD,
  TWO_LAYER_PIVOTS_WORD,
  TWO_LAYER_SIZE_WORD,
  twoLayerTypeWord,
} from '../format/descriptor.ts';
import type { Modification } from '../format/state.ts';
import type { EntrySpan } from '../model/entry-span.ts';
import { EntryTree } from './entry-tree.ts';
import type { InnerNode, NodeContext, NodeVisitor } from './inner-node.ts';

/** A tall tree loses a level once it would not need that level even for this many times its entries. */
const SHRINK_MARGIN = 1.25;

/**
 * A B+-tree whose root, of up to four children, lies in the parent's slot. The paper's has pages of entries for
 * children, and costs one read. A *tall tree* has further levels, and takes keys that a linear model cannot separate.
 */
export class TwoLayerNode implements InnerNode {
  size: number;
  readonly #context: NodeContext;
  readonly #layer: number;
  readonly #height: number;
  readonly #trees: EntryTree[] = [];
  readonly #pivots: bigint[] = [];
  #hasEmptyPage = false;

  constructor(context: NodeContext, layer: number, height: number, size: number) {
    this.#context = context;
    this.#layer = layer;
    this.#height = height;
    this.size = size;
  }

  static decode(context: NodeContext, words: Uint32Array, at: number, layer: number): TwoLayerNode {
    const node = new TwoLayerNode(context, layer, heightOf(words[at]), words[at + TWO_LAYER_SIZE_WORD]);
    const treeAt = (index: number): EntryTree =>
      new EntryTree(context, words[at + TWO_LAYER_PAGES_WORD + index], node.#height);
    node.#trees.push(treeAt(0));
    for (let index = 1; index < TWO_LAYER_FANOUT && words[at + TWO_LAYER_PAGES_WORD + index] !== 0; index++) {
      node.#pivots.push(loadBigInt(words, at + TWO_LAYER_PIVOTS_WORD + 2 * (index - 1)));
      node.#trees.push(treeAt(index));
    }
    return node;
  }

  static build(context: NodeContext, entries: EntrySpan, layer: number): TwoLayerNode {
    const height = context.geometry.heightFor(entries.length);
    const node = new TwoLayerNode(context, layer, height, entries.length);
    const wanted = Math.ceil(entries.length / context.geometry.builtEntries(height));
    const parts = entries.divide(Math.min(wanted, TWO_LAYER_FANOUT));
    node.#trees.push(...parts.map((part) => EntryTree.build(context, part, height)));
    node.#pivots.push(...parts.slice(0, -1).map((part) => part.lastBound));
    return node;
  }

  get conversion(): Modification {
    return this.#height === 0 ? 'toTwoLayer' : 'toTallTree';
  }

  get deep(): number {
    return this.#context.geometry.deepAmong(this.size, this.#layer + this.#height);
  }

  encode(words: Uint32Array, at: number): void {
    words.set([twoLayerTypeWord(this.#height), this.size, ...this.#trees.map(({ page }) => page)], at);
    this.#pivots.forEach((pivot, index) => storeBigInt(words, at + TWO_LAYER_PIVOTS_WORD + 2 * index, pivot));
  }

  first(): Entry {
    return this.#trees[0].first();
  }

  lastBound(): bigint {
    return this.#trees[this.#pivots.length].lastBound;
  }

  insert(bound: bigint, leaf: number): boolean {
    const tree = this.#trees[this.#indexFor(bound)];
    if (!tree.hasRoomFor(bound)) return false;
    tree.insert(bound, leaf);
    this.size++;
    return true;
  }

  remove(bound: bigint): void {
    const index = this.#indexFor(bound);
    const tree = this.#trees[index];
    tree.remove(bound);
    this.size--;
    if (tree.isEmpty) this.#hasEmptyPage = true;
    else if (index < this.#pivots.length) this.#pivots[index] = tree.lastBound;
  }

  repoint(bound: bigint, leaf: number): void {
    this.#trees[this.#indexFor(bound)].repoint(bound, leaf);
  }

  isOversized(): boolean {
    const { geometry } = this.#context;
    const isTooTall = geometry.heightFor(this.size * SHRINK_MARGIN) < this.#height;
    return this.#hasEmptyPage || isTooTall || this.size <= geometry.maxPacked / 2;
  }

  drainInto(list: EntryList): void {
    // Free the empty page first. A release could write it out, and reading it back would fail validation.
    const [empty, others] = [true, false].map((is) => this.#trees.filter(({ isEmpty }) => isEmpty === is));
    for (const tree of [...empty, ...others]) tree.drainInto(list);
  }

  visit(visitor: NodeVisitor): void {
    visitor.node(this.#height === 0 ? 'twoLayer' : 'tallTree');
    let size = 0;
    for (const [index, tree] of this.#trees.entries()) {
      size += tree.visit(visitor, this.#layer, this.#pivots.at(index));
    }
    if (size !== this.size) throw corruptPage(this.#trees[0].page, 'starts a node that its parent miscounts');
  }

  #indexFor(bound: bigint): number {
    return this.#pivots.filter((pivot) => pivot < bound).length;
  }
}
