import {
  ENTRY_WORDS,
  EntryList,
  Uint64,
  searchBounds,
  MAX_KEY,
  POINTER_WORD,
  type RouterContext,
  type Counters,
  type Entry,
  type EntryArray,
  type ExplainStep,
  type Router,
  type RouterVisitor,
} from '@aulid/core';
import { corruptPage, type Pages } from '@aulid/pager';
import { modificationsIn, type Modification } from '../support/modifications.ts';
import { BRANCH_KIND, Branches, COUNT_WORD, levelOf } from './branch.ts';

const ROOT_OFFSET = 0;

const MIN_FILL = 0.25;
const MAX_MERGED_FILL = 0.9;

/** A branch on the way to a key, and the entry that was followed. */
interface Step {
  readonly branch: EntryArray;
  readonly index: number;
}

/** The inner levels of a classic B+-tree. */
export class BTreeRouter implements Router<Uint64, bigint> {
  readonly residentPages = 0;
  readonly #state: DataView;
  readonly #pages: Pages;
  readonly #branches: Branches;
  readonly modifications: Counters<Modification>;

  constructor({ pages, state }: RouterContext) {
    this.#state = state;
    this.#pages = pages;
    this.#branches = new Branches(pages);
    this.modifications = modificationsIn(state);
  }

  load(): void {
    // Nothing is kept in memory.
  }

  #root(): number {
    return this.#state.getUint32(ROOT_OFFSET, true);
  }

  #setRoot(number: number): void {
    this.#state.setUint32(ROOT_OFFSET, number, true);
  }

  find(key: Uint64): number {
    let number = this.#root();
    if (number === 0) return 0;
    for (let above = Infinity; above > 0;) {
      const page = this.#pages.read(number, BRANCH_KIND);
      const count = page.word(COUNT_WORD) | 0;
      const first = page.base + COUNT_WORD + 1;
      const index = searchBounds(page.words, first, ENTRY_WORDS, count, key);
      if (index === count || levelOf(page) >= above) throw misplaced(number);
      above = levelOf(page);
      number = page.words[first + index * ENTRY_WORDS + POINTER_WORD];
    }
    return number;
  }

  explain(key: Uint64, steps: ExplainStep[]): number {
    if (this.#root() === 0) return 0;
    for (const { branch, index } of this.#pathTo(key.toPlain())) {
      const reason = `entry ${index + 1} of ${branch.count} leads to page ${branch.pointer(index)}`;
      steps.push({ page: branch.page.number, kind: 'branch', reason });
    }
    return this.find(key);
  }

  ceiling(key: bigint): Entry {
    const { branch, index } = this.#pathTo(key).pop() as Step;
    return branch.entry(index);
  }

  /** Packs the branches full, whatever the leaves' fill. */
  build(entries: EntryList): void {
    const { capacity } = this.#branches;
    for (let level = 0; level === 0 || entries.length > 1; level++) {
      const parents = new EntryList();
      for (let from = 0; from < entries.length; from += capacity) {
        const to = Math.min(from + capacity, entries.length);
        parents.push(entries.bounds[to - 1], this.#branches.create(level, entries, from, to));
        this.#pages.release();
      }
      entries = parents;
    }
    this.#setRoot(entries.pointers[0]);
  }

  insert(bound: bigint, leaf: number): void {
    if (this.#root() !== 0) return this.#insertAt(this.#pathTo(bound), bound, leaf);
    const entries = new EntryList();
    entries.push(bound, leaf);
    this.build(entries);
  }

  remove(bound: bigint): void {
    const path = this.#pathTo(bound);
    const { branch, index } = this.#editEntry(path, bound);
    branch.remove(index);
    this.#repair(path);
  }

  repoint(bound: bigint, leaf: number): void {
    const { branch, index } = this.#editEntry(this.#pathTo(bound), bound);
    branch.set(index, bound, leaf);
  }

  visit(visitor: RouterVisitor): void {
    if (this.#root() === 0) return;
    const rootLevel = levelOf(this.#branches.read(this.#root()).page);
    let least = 0n;
    const visit = (number: number, level: number, bound: bigint): void => {
      const branch = this.#branches.read(number);
      if (levelOf(branch.page) !== level || branch.lastBound !== bound) throw misplaced(number);
      visitor.pages(number, 1);
      visitor.node('branch');
      const { bounds, pointers, length } = branch.appendTo(new EntryList());
      this.#pages.release();
      for (let index = 0; index < length; index++) {
        if (bounds[index] < least) throw corruptPage(number, 'has entries out of order');
        if (level > 0) visit(pointers[index], level - 1, bounds[index]);
        else visitor.entry(bounds[index], pointers[index], rootLevel + 1);
        least = bounds[index] + 1n;
      }
    };
    visit(this.#root(), rootLevel, MAX_KEY);
  }

  #pathTo(key: bigint): Step[] {
    const path: Step[] = [];
    for (let number = this.#root(), above = Infinity; above > 0;) {
      const branch = this.#branches.read(number);
      const index = branch.search(key);
      if (index === branch.count || levelOf(branch.page) >= above) throw misplaced(number);
      path.push({ branch, index });
      above = levelOf(branch.page);
      number = branch.pointer(index);
    }
    return path;
  }

  #editEntry(path: Step[], bound: bigint): Step {
    const branch = this.#branches.edit(path[path.length - 1].branch.page.number);
    return { branch, index: branch.indexOf(bound) };
  }

  /** Inserts before the entry that `path` ends at, so no bound above changes. */
  #insertAt(path: Step[], bound: bigint, pointer: number): void {
    const step = path.pop() as Step;
    const branch = this.#branches.edit(step.branch.page.number);
    if (branch.count < this.#branches.capacity) return branch.insert(step.index, bound, pointer);

    const entries = branch.appendTo(new EntryList());
    entries.insert(bound, pointer);
    const isAppend = step.index === branch.count - 1 && branch.lastBound === MAX_KEY;
    const cut = isAppend ? entries.length - 2 : entries.length >> 1;
    const level = levelOf(branch.page);
    const left = this.#branches.create(level, entries, 0, cut);
    branch.assign(entries, cut, entries.length);
    this.modifications.count('branchSplits');
    if (path.length > 0) return this.#insertAt(path, entries.bounds[cut - 1], left);

    const halves = new EntryList();
    halves.push(entries.bounds[cut - 1], left);
    halves.push(MAX_KEY, branch.page.number);
    this.#setRoot(this.#branches.create(level + 1, halves, 0, 2));
    this.modifications.count('rootSplits');
  }

  /** Mends the branches of `path` from the bottom up, after the last has lost an entry. */
  #repair(path: Step[]): void {
    for (let depth = path.length - 1; depth > 0; depth--) {
      const child = path[depth].branch;
      const { branch, index } = path[depth - 1];
      const isSparse = child.count < this.#branches.capacity * MIN_FILL;
      if (!isSparse && child.lastBound === branch.bound(index)) return;
      const parent = this.#branches.edit(branch.page.number);
      if (child.count === 0) {
        this.#pages.free(parent.pointer(index));
        parent.remove(index);
      } else if (isSparse && parent.count > 1) {
        this.#combine(parent, Math.min(index, parent.count - 2));
      } else {
        parent.set(index, child.lastBound, child.page.number);
      }
    }
    this.#collapseRoot();
  }

  /** Merges the children `index` and `index + 1` of `parent`, or evens them out. */
  #combine(parent: EntryArray, index: number): void {
    const left = this.#branches.edit(parent.pointer(index));
    const right = this.#branches.edit(parent.pointer(index + 1));
    const entries = right.appendTo(left.appendTo(new EntryList()));
    const cut = entries.length <= this.#branches.capacity * MAX_MERGED_FILL ? 0 : entries.length >> 1;
    right.assign(entries, cut, entries.length);
    parent.set(index + 1, right.lastBound, right.page.number);
    if (cut === 0) {
      this.#pages.free(left.page.number);
      parent.remove(index);
    } else {
      left.assign(entries, 0, cut);
      parent.set(index, left.lastBound, left.page.number);
    }
    this.modifications.count(cut === 0 ? 'branchMerges' : 'branchBorrows');
  }

  #collapseRoot(): void {
    while (this.#root() !== 0) {
      const root = this.#branches.read(this.#root());
      if (root.count > (levelOf(root.page) === 0 ? 0 : 1)) return;
      const child = root.count === 0 ? 0 : root.pointer(0);
      this.#pages.free(this.#root());
      this.#setRoot(child);
      if (child !== 0) this.modifications.count('rootCollapses');
    }
  }
}

function misplaced(number: number): Error {
  return corruptPage(number, 'is a branch that does not fit its parent');
}
