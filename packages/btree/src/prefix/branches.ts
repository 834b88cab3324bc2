import type { Entries, RouterContext } from '@aulid/core';
import { copyOfPage, corruptPage, type Page, type Pages } from '@aulid/pager';
import { writeBranch } from './branch-edits.ts';
import { childAt, isWellFormed, levelOf, PREFIX_BRANCH_KIND, boundCountOf } from './branch-page.ts';

const ROOT_OFFSET = 0;
const HEIGHT_OFFSET = 4;

/**
 * The pages of a prefix B+-tree, and copies in memory of its upper levels, to which every change is written through.
 * A level is copied whole or not at all, so that all lookups cost the same. The lowest level is left to the pool.
 */
export class Branches {
  readonly maxCopies: number;
  readonly #pages: Pages;
  readonly #state: DataView;
  readonly #copies = new Map<number, Page>();
  #lowestCopiedLevel = Infinity;
  #epoch = -1;

  constructor({ pages, state }: RouterContext, maxCopies: number) {
    this.maxCopies = maxCopies;
    this.#pages = pages;
    this.#state = state;
    pages.validate(PREFIX_BRANCH_KIND, isWellFormed);
    pages.retain(PREFIX_BRANCH_KIND);
  }

  /** The top branch. At height 0 it is the only leaf, or 0 if there is none. */
  get root(): number {
    return this.#state.getUint32(ROOT_OFFSET, true);
  }

  /** The number of levels of branches. */
  get height(): number {
    return this.#state.getUint32(HEIGHT_OFFSET, true);
  }

  get copyCount(): number {
    return this.#copies.size;
  }

  isCopied(level: number): boolean {
    return level >= this.#lowestCopiedLevel;
  }

  setRoot(root: number, height: number): void {
    this.#state.setUint32(ROOT_OFFSET, root, true);
    this.#state.setUint32(HEIGHT_OFFSET, height, true);
  }

  /** Must come before any other use in an operation: a rollback or a refresh may have replaced the pages. */
  keepCurrent(): void {
    if (this.#epoch === this.#pages.epoch) return;
    if (!this.#copies.has(this.root) || this.#pages.isReplacedSince(this.#epoch, this.#copies.keys()))
      this.load();
    this.#epoch = this.#pages.epoch;
  }

  load(): void {
    this.#epoch = -1;
    this.#copies.clear();
    this.#copyLevels(this.maxCopies);
    this.#epoch = this.#pages.epoch;
  }

  read(number: number, level: number): Page {
    const copy = this.isCopied(level) ? this.#copies.get(number) : undefined;
    const branch = copy ?? this.#pages.read(number, PREFIX_BRANCH_KIND);
    if (levelOf(branch) !== level) throw corruptPage(number, 'is a branch that does not fit its parent');
    return branch;
  }

  /** Changes a branch of the lowest level, of which there is never a copy. */
  patch(number: number): Page {
    return this.#pages.patch(number, PREFIX_BRANCH_KIND);
  }

  /** Replaces a page's contents with the entries from `from` up to `to`. */
  write(number: number, level: number, entries: Entries<string>, from: number, to: number): void {
    const page = this.#pages.create(number, PREFIX_BRANCH_KIND);
    writeBranch(page, level, entries, from, to);
    if (this.isCopied(level)) this.#copy(page);
  }

  free(number: number): void {
    this.#copies.delete(number);
    this.#pages.free(number);
  }

  /** Call after branches have come or gone. To avoid thrashing, a level is copied again only with room to spare. */
  fitCopies(): void {
    for (; this.#copies.size > this.maxCopies; this.#lowestCopiedLevel++) {
      for (const { number } of this.#copiesAt(this.#lowestCopiedLevel)) this.#copies.delete(number);
    }
    this.#copyLevels(Math.ceil(this.maxCopies / 2));
  }

  /** Copies further levels, downwards, for as long as there are then at most `limit` copies. */
  #copyLevels(limit: number): void {
    if (this.#copies.size === 0) this.#lowestCopiedLevel = Infinity;
    for (let level = Math.min(this.#lowestCopiedLevel, this.height) - 1; level > 0; level--) {
      const parents = this.#copiesAt(level + 1);
      const count = parents.reduce((sum, parent) => sum + boundCountOf(parent) + 1, 0) || 1;
      if (this.#copies.size + count > limit) return;
      for (const number of parents.length === 0 ? [this.root] : parents.flatMap(childrenOf)) {
        this.#copy(this.read(number, level));
      }
      this.#lowestCopiedLevel = level;
    }
  }

  #copiesAt(level: number): Page[] {
    return [...this.#copies.values()].filter((copy) => levelOf(copy) === level);
  }

  #copy(branch: Page): void {
    this.#copies.set(branch.number, copyOfPage(branch));
  }
}

function childrenOf(branch: Page): number[] {
  return Array.from({ length: boundCountOf(branch) + 1 }, (_, index) => childAt(branch, index));
}
