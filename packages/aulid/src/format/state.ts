// The layout of the router's state. The counts of modifications are doubles, and all else is 32-bit words.

export const LAST_LEAF_OFFSET = 0;
export const ROOT_COUNT_OFFSET = 4;
/** Four words: the metanode's pages, or the first of its chain. */
export const METANODE_PAGES_OFFSET = 8;
/** Four words: for each size of packed array, the first page that has a free cell. */
export const OPEN_PAGES_OFFSET = 24;
/** 1 from a bulk load under `fulfill` until the router first changes. */
export const FULFILLED_OFFSET = 40;
export const MODIFICATIONS_OFFSET = 48;

/** `toX` counts the slots that writes have turned into an X, and `shrinks` those of them that became a smaller kind. */
export const MODIFICATIONS = [
  'toData',
  'toPacked8',
  'toPacked16',
  'toPacked32',
  'toPacked64',
  'toTwoLayer',
  'toMixed',
  'toTallTree',
  'shrinks',
  'rebuilds',
  'segmentAppends',
  'segmentMerges',
] as const;

export type Modification = (typeof MODIFICATIONS)[number];
