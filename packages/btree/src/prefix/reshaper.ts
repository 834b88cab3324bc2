import { ByteEntryList, type Counters, type Entries } from '@aulid/core';
import type { Pages } from '@aulid/pager';
import type { Modification } from '../support/modifications.ts';
import { entriesOf, levelOf } from './branch-page.ts';
import type { Branches } from './branches.ts';
import { cutIntoBranches, entryBytesOf } from './cuts.ts';
import { assertAscending, boundOf, entriesAt, type Step } from './path.ts';

/** A branch whose entries and tails take less of its page than this is combined with a neighbour. */
export const MIN_FILL = 0.25;

/** The changes that write whole branches: builds, splits and merges. */
export class Reshaper {
  readonly #pages: Pages;
  readonly #branches: Branches;
  readonly #modifications: Counters<Modification>;

  constructor(pages: Pages, branches: Branches, modifications: Counters<Modification>) {
    this.#pages = pages;
    this.#branches = branches;
    this.#modifications = modifications;
  }

  /** Makes full branches over `entries`, from `level` up to a new root. Releases all pages. */
  build(entries: Entries<string>, level: number, reserved: number[]): void {
    for (; entries.length > 1; level++) {
      const cuts = cutIntoBranches(entries.bounds, this.#pages.pageSize, 'full');
      const isKeptInMemory = level > 0 && cuts.length <= this.#branches.maxCopies;
      entries = this.#write(entries, level, cuts, isKeptInMemory ? reserved : [], () =>
        this.#pages.release(),
      );
    }
    this.#branches.setRoot(entries.pointers[0], level);
  }

  /** Gives the branch of `step` these entries, and mends the branches above it. Releases all pages. */
  replace(step: Step, entries: ByteEntryList, cause: 'insert' | 'append' | 'remove'): void {
    const { branch, parent } = step;
    const level = levelOf(branch);
    const numbers = [branch.number];
    const isCombined = parent !== undefined && cause === 'remove' && this.#isSparse(entries);
    let first = parent?.index ?? 0;
    const siblings = parent === undefined ? undefined : entriesAt(parent);
    if (isCombined && siblings !== undefined) {
      const other = first === 0 ? 1 : first - 1;
      const neighbour = entriesOf(
        this.#branches.read(siblings.pointers[other], level),
        siblings.bounds[other],
      );
      splice(entries, first === 0 ? entries.length : 0, 0, neighbour);
      numbers.push(siblings.pointers[other]);
      first = Math.min(first, other);
    }
    assertAscending(entries.bounds, branch.number);
    if (entries.length === 1) return this.#collapseRoot(entries.pointers[0], level);

    const before = numbers.length;
    const cuts = cutIntoBranches(entries.bounds, this.#pages.pageSize, cause === 'append' ? 'full' : 'even');
    const written = this.#write(entries, level, cuts, numbers);
    for (const number of numbers) this.#branches.free(number);
    if (cuts.length > before) this.#modifications.count('branchSplits');
    else if (isCombined) this.#modifications.count(cuts.length < before ? 'branchMerges' : 'branchBorrows');

    if (before === 1 && cuts.length === 1 && written.bounds[0] === boundOf(parent)) return;
    if (parent === undefined || siblings === undefined) {
      this.#modifications.count('rootSplits');
      return this.build(written, level + 1, []);
    }
    splice(siblings, first, before, written);
    this.replace(parent, siblings, cause);
  }

  #collapseRoot(child: number, level: number): void {
    this.#branches.free(this.#branches.root);
    this.#branches.setRoot(child, level);
    this.#modifications.count('rootCollapses');
  }

  /** Writes a branch for each cut, to pages that it takes out of `numbers` or allocates. Returns their entries. */
  #write(
    entries: Entries<string>,
    level: number,
    cuts: readonly number[],
    numbers: number[],
    afterEach?: () => void,
  ): ByteEntryList {
    const written = new ByteEntryList();
    cuts.forEach((to, index) => {
      const number = numbers.shift() ?? this.#pages.allocate();
      this.#branches.write(number, level, entries, index === 0 ? 0 : cuts[index - 1], to);
      written.push(entries.bounds[to - 1], number);
      afterEach?.();
    });
    return written;
  }

  #isSparse({ bounds, length }: ByteEntryList): boolean {
    return length === 1 || entryBytesOf(bounds, 0, length) < this.#pages.pageSize * MIN_FILL;
  }
}

/** Puts `added` in the place of `count` entries from `index`. */
function splice(list: ByteEntryList, index: number, count: number, added: ByteEntryList): void {
  list.bounds.splice(index, count, ...added.bounds);
  list.pointers.splice(index, count, ...added.pointers);
}
