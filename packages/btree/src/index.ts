export { BTreeRouter } from './integer/btree-router.ts';
export { PrefixRouter } from './prefix/prefix-router.ts';
