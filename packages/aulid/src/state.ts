// Where the router keeps what in its state. All but the modifications are 32-bit words.

export const LAST_LEAF_OFFSET = 0;
export const ROOT_COUNT_OFFSET = 4;
/** Four words: the metanode's pages. */
export const METANODE_PAGES_OFFSET = 8;
/** Four words: for each size of packed array, the first page that has a free cell. */
export const OPEN_PAGES_OFFSET = 24;
/** 1 from a bulk load under `fulfill` until the router first changes. */
export const FULFILLED_OFFSET = 40;
export const MODIFICATIONS_OFFSET = 48;

/** `toX` counts the slots that writes have turned into an X, and `shrinks` those among them that got smaller. */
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
