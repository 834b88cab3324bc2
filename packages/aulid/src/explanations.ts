// The words in which `explain` describes a lookup.

import type { ExplainStep } from '@aulid/core';
import { FIRST_PAGE_WORD, PAGE_COUNT_WORD } from './format/descriptor.ts';
import type { Metanode } from './root/metanode.ts';

export function describeMetanode({ rootCount, lastLeaf }: Metanode, root: number): ExplainStep {
  const beyond = lastLeaf === 0 ? 'the index is empty' : 'the key belongs to the last leaf';
  const reason = root === rootCount ? beyond : `the key is in range ${root + 1} of ${rootCount}`;
  return { page: undefined, kind: 'metanode', reason };
}

/** Says why a lookup reads page `number` of the mixed node whose summary is at word `summary`. */
export function describePageChoice(
  words: Uint32Array,
  summary: number,
  number: number,
  usesModel: boolean,
): string {
  if (!usesModel) return 'the range has only this page';
  const position = number - words[summary + FIRST_PAGE_WORD] + 1;
  return `a model predicts page ${position} of the range's ${words[summary + PAGE_COUNT_WORD]}`;
}

export function describeEntry(index: number, count: number, namesLeaf: boolean): string {
  return `entry ${index + 1} of ${count} names ${namesLeaf ? 'the leaf' : 'a lower page'}`;
}
