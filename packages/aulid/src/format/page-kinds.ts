export const METANODE_KIND = 48;
export const MIXED_KIND = 49;
export const PACKED_KIND = 50;
export const TWO_LAYER_KIND = 51;
export const CHAINED_METANODE_KIND = 52;
export const MODEL_KIND = 53;
