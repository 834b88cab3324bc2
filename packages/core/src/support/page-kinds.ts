/** Kinds 16 to 31 are for leaves and values, with room for more layouts. Routers number theirs from 32. */
export const FIXED_LEAF_KIND = 16;
export const HEAP_LEAF_KIND = 17;
export const OVERFLOW_KIND = 31;
