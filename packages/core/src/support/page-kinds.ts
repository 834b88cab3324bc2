// Kinds 16 to 31 are for leaves and values. Routers number theirs from 32.

export const FIXED_LEAF_KIND = 16;
export const HEAP_LEAF_KIND = 17;
export const PACKED_LEAF_KIND = 18;
export const INTEGER_KEY_LEAF_KIND = 19;
export const BYTE_KEY_INTEGER_LEAF_KIND = 20;
export const BYTE_KEY_LEAF_KIND = 21;
export const FRAGMENT_KIND = 30;
export const OVERFLOW_KIND = 31;
