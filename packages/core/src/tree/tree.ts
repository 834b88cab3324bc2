import type { LeafChain } from './leaf-chain.ts';
import type { Uint64 } from '../keys/uint64.ts';
import type { Router } from '../routing/router.ts';

/**
 * Leaves and the router over them.
 *
 * Each leaf has a bound that none of its keys exceeds, and its keys exceed the bound of the leaf before it.
 * With duplicates they may also equal that bound, so a run of equal keys can span leaves. Leaves inside such a
 * run share one bound, and only the first of them has an entry in the router; the others are *continuations*.
 * So a run of any length costs the router nothing, and its end is found by routing the next greater key.
 */
export interface Tree {
  readonly chain: LeafChain;
  readonly router: Router<Uint64, bigint>;
  readonly duplicates: boolean;
}
