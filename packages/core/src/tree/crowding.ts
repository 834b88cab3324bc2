import type { Page } from '@aulid/pager';
import type { PlainKey } from '../keys/key.ts';
import { countOf } from '../leaf/leaf.ts';
import type { LeafChain } from './leaf-chain.ts';

/** The shares of a leaf's keys, at its end, that are measured. The larger one notices a lump of keys beyond a gap. */
const NEAR_SHARE = 0.02;
const FAR_SHARE = 0.5;

/**
 * How densely a leaf's keys lie just below its bound: log2 of the share of them in one unit of `KeySpace.logDistance`.
 * It is infinite if a run of duplicates may go on in the next leaf, as any number of them then equal the bound.
 */
export function crowdingOf(chain: LeafChain, duplicates: boolean, leaf: Page, bound: PlainKey): number {
  const count = countOf(leaf);
  if (duplicates && chain.keyAt(leaf, count - 1) === bound) return Infinity;
  const among = (sampled: number): number =>
    Math.log2(sampled / count) - chain.layout.keys.logDistance(chain.keyAt(leaf, count - sampled), bound);
  return Math.max(among(Math.ceil(count * NEAR_SHARE)), among(Math.ceil(count * FAR_SHARE)));
}
