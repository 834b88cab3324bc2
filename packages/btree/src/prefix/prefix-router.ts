import {
  ByteEntryList,
  GREATEST_BYTE_KEY,
  type ByteKey,
  type Counters,
  type Entries,
  type Entry,
  type ExplainStep,
  type Router,
  type RouterContext,
  type RouterVisitor,
} from '@aulid/core';
import { damaged, corruptPage, type Pages } from '@aulid/pager';
import { modificationsIn, type Modification } from '../support/modifications.ts';
import { bytesWithout, hasRoomFor, insertEntry, removeEntry, setChild } from './branch-edits.ts';
import { childAt, entriesOf, searchBranch, boundCountOf } from './branch-page.ts';
import { Branches } from './branches.ts';
import { assertAscending, boundOf, descend, entriesAt, type Step } from './path.ts';
import { MIN_FILL, Reshaper } from './reshaper.ts';

/**
 * The router for keys of any length: the inner levels of a prefix B+-tree. It has the same pages whether or not it
 * keeps its top in memory, so keeping it can only save reads.
 */
export class PrefixRouter implements Router<ByteKey, string> {
  readonly #pages: Pages;
  readonly #branches: Branches;
  readonly #reshaper: Reshaper;
  readonly modifications: Counters<Modification>;

  constructor(context: RouterContext, { keepsTopInMemory }: { keepsTopInMemory: boolean }) {
    const { pages, state } = context;
    const maxCopies = keepsTopInMemory ? Math.floor(pages.version.rootTableBytes / pages.pageSize) : 0;
    this.#pages = pages;
    this.#branches = new Branches(context, maxCopies);
    this.modifications = modificationsIn(state);
    this.#reshaper = new Reshaper(pages, this.#branches, this.modifications);
  }

  get residentPages(): number {
    return this.#branches.copyCount;
  }

  get residentBytes(): number {
    return this.residentPages * this.#pages.pageSize;
  }

  load(): void {
    this.#branches.load();
  }

  find(key: ByteKey): number {
    const branches = this.#branches;
    branches.keepCurrent();
    let number = branches.root;
    for (let level = branches.height - 1; level >= 0; level--) {
      const branch = branches.read(number, level);
      number = childAt(branch, searchBranch(branch, key));
    }
    return number;
  }

  explain(key: ByteKey, steps: ExplainStep[]): number {
    const path: Step[] = [];
    for (let step = descend(this.#branches, key.toPlain()); step; step = step.parent) path.push(step);
    for (let level = path.length - 1; level >= 0; level--) {
      const { branch, index } = path[level];
      const reason = `entry ${index + 1} of ${boundCountOf(branch) + 1} leads to page ${childAt(branch, index)}`;
      if (this.#branches.isCopied(level)) steps.push({ page: undefined, kind: 'metanode', reason });
      else steps.push({ page: branch.number, kind: 'branch', reason });
    }
    return this.#leafOf(path.at(0));
  }

  ceiling(key: string): Entry<string> {
    const step = descend(this.#branches, key);
    return { bound: boundOf(step), leaf: this.#leafOf(step) };
  }

  /** Packs the branches full, whatever the leaves' fill. */
  build(entries: Entries<string>, _fill: number, reserved: number[]): void {
    this.#branches.keepCurrent();
    this.#reshaper.build(entries, 0, reserved);
    this.#branches.load();
  }

  insert(bound: string, leaf: number): void {
    const step = descend(this.#branches, bound);
    if (step === undefined) return this.#insertWithoutBranches(bound, leaf);
    const { branch, index } = step;
    const next = boundOf(step);
    if (next <= bound) throw corruptPage(branch.number, 'has an entry that belongs to no leaf');
    if (hasRoomFor(branch, this.#pages.pageSize, bound)) {
      return insertEntry(this.#branches.patch(branch.number), index, bound, leaf);
    }
    const entries = entriesAt(step);
    entries.bounds.splice(index, 0, bound);
    entries.pointers.splice(index, 0, leaf);
    this.#reshaper.replace(step, entries, next === GREATEST_BYTE_KEY ? 'append' : 'insert');
    this.#branches.fitCopies();
  }

  remove(bound: string): void {
    const step = this.#stepToEntry(bound);
    if (step === undefined) return this.#branches.setRoot(0, 0);
    if (bound === GREATEST_BYTE_KEY) throw damaged('its router has entries that belong to no leaf');
    const { branch, index, parent } = step;
    const leastBytes = parent === undefined ? 1 : this.#pages.pageSize * MIN_FILL;
    if (index < boundCountOf(branch) && bytesWithout(branch, index) >= leastBytes) {
      return removeEntry(this.#branches.patch(branch.number), index);
    }
    const entries = entriesAt(step);
    entries.bounds.splice(index, 1);
    entries.pointers.splice(index, 1);
    this.#reshaper.replace(step, entries, 'remove');
    this.#branches.fitCopies();
  }

  repoint(bound: string, leaf: number): void {
    const step = this.#stepToEntry(bound);
    if (step === undefined) this.#branches.setRoot(leaf, 0);
    else setChild(this.#branches.patch(step.branch.number), step.index, leaf);
  }

  visit(visitor: RouterVisitor<string>): void {
    const branches = this.#branches;
    branches.load();
    let previous: string[] = [];
    const visit = (number: number, level: number, bound: string, reads: number): void => {
      if (level < 0) {
        previous = [bound];
        return visitor.entry(bound, number, reads);
      }
      const { bounds, pointers } = entriesOf(branches.read(number, level), bound);
      this.#pages.release();
      assertAscending([...previous, ...bounds], number);
      visitor.pages(number, 1);
      visitor.node('branch');
      const readsBelow = reads + Number(!branches.isCopied(level));
      pointers.forEach((child, index) => visit(child, level - 1, bounds[index], readsBelow));
    };
    if (branches.root !== 0) visit(branches.root, branches.height - 1, GREATEST_BYTE_KEY, 0);
  }

  #insertWithoutBranches(bound: string, leaf: number): void {
    const { root } = this.#branches;
    if ((root === 0) !== (bound === GREATEST_BYTE_KEY)) throw damaged('its router does not match its leaves');
    const entries = new ByteEntryList();
    entries.push(bound, leaf);
    if (root !== 0) entries.push(GREATEST_BYTE_KEY, root);
    this.#reshaper.build(entries, 0, []);
  }

  #stepToEntry(bound: string): Step | undefined {
    const step = descend(this.#branches, bound);
    if (boundOf(step) !== bound) throw damaged('its router lacks the entry for a leaf');
    return step;
  }

  #leafOf(step: Step | undefined): number {
    return step === undefined ? this.#branches.root : childAt(step.branch, step.index);
  }
}
