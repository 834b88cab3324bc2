import type { Logger, Pages } from '@aulid/pager';
import type { PlainKey } from '../keys/key.ts';
import { NEXT_WORD } from '../leaf/leaf.ts';
import type { Router, RouterContext } from '../routing/router.ts';
import { chooseLayout, type PairShape } from './choose-layout.ts';
import { crowdingOf } from './crowding.ts';
import { LeafChain } from './leaf-chain.ts';

/**
 * Leaves and the router over them.
 *
 * Each leaf has a bound that none of its keys exceeds, and its keys exceed the bound of the leaf before it.
 * With duplicates they may also equal that bound, so a *run* of equal keys can span leaves. Leaves inside a
 * run share one bound, and only the first of them has an entry in the router; the others are *continuations*.
 * So a run of any length costs the router nothing, and its end is found by routing the next greater key.
 */
export interface Tree {
  readonly chain: LeafChain;
  readonly router: Router;
  readonly duplicates: boolean;
}

export interface TreeShape extends PairShape {
  readonly duplicates: boolean;
  readonly createRouter: (context: RouterContext) => Router;
}

/** All that a tree keeps outside its pages. Its owner ensures that these bytes commit and roll back with them. */
export interface TreeState {
  /** At least `CHAIN_STATE_BYTES`. */
  readonly chain: DataView;
  readonly router: DataView;
}

/** Does no I/O. */
export function createTree(pages: Pages, shape: TreeShape, state: TreeState, logger?: Logger): Tree {
  const { duplicates } = shape;
  const chain = new LeafChain(pages, chooseLayout(pages, shape), state.chain);
  const leafAfter = duplicates ? undefined : (leaf: number): number => chain.read(leaf).word(NEXT_WORD);
  const router = shape.createRouter({
    pages,
    state: state.router,
    logger,
    keys: chain.layout.keys,
    leafAfter,
    crowdingOf: (leaf, bound) => crowdingOf(chain, duplicates, chain.read(leaf), bound),
  });
  return { chain, router, duplicates };
}

/** The bound for a leaf that ends with `last`, where the next starts with `next`. */
export function separatorOf({ chain, router }: Tree, last: PlainKey, next: PlainKey): PlainKey {
  const { keys } = chain.layout;
  return router.fitsKeys ? keys.clearSeparator(last, next) : keys.separator(last, next);
}
