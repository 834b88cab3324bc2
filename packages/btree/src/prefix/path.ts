import { ByteKey, GREATEST_BYTE_KEY, type ByteEntryList } from '@aulid/core';
import { corruptPage, type Page } from '@aulid/pager';
import { boundAt, childAt, entriesOf, searchBranch, boundCountOf } from './branch-page.ts';
import type { Branches } from './branches.ts';

/** A branch on the way to a key, and the index of the child that was followed. It lasts until the next release. */
export interface Step {
  readonly branch: Page;
  readonly index: number;
  readonly parent: Step | undefined;
}

const scratch = new ByteKey();

/** The last step on the way to `key`, or `undefined` if there are no branches. */
export function descend(branches: Branches, key: string): Step | undefined {
  branches.keepCurrent();
  scratch.set(key);
  let step: Step | undefined;
  for (let level = branches.height - 1; level >= 0; level--) {
    const branch = branches.read(
      step === undefined ? branches.root : childAt(step.branch, step.index),
      level,
    );
    step = { branch, index: searchBranch(branch, scratch), parent: step };
  }
  return step;
}

/** The bound of the child that `step` follows. Above the root, that is the greatest key. */
export function boundOf(step: Step | undefined): string {
  while (step !== undefined && step.index === boundCountOf(step.branch)) step = step.parent;
  return step === undefined ? GREATEST_BYTE_KEY : boundAt(step.branch, step.index);
}

export function entriesAt({ branch, parent }: Step): ByteEntryList {
  return entriesOf(branch, boundOf(parent));
}

export function assertAscending(bounds: readonly string[], page: number): void {
  for (let index = 1; index < bounds.length; index++) {
    if (bounds[index - 1] >= bounds[index]) throw corruptPage(page, 'has entries out of order');
  }
}
