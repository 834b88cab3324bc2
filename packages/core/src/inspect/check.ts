import { corruptPage, type Page, type PageLedger } from '@aulid/pager';
import type { ValueType } from '../api/types.ts';
import { damaged } from '../support/damage.ts';
import { EntryList } from '../routing/entry-list.ts';
import { Uint64, MAX_KEY } from '../keys/uint64.ts';
import { countOf, keyAt, NEXT_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import type { Tree } from '../tree/tree.ts';
import type { ValueCodec } from '../codecs/value-codecs.ts';

/** Verifies the leaves, the router, and that they agree. Claims their pages in `ledger`. */
export function checkTree(tree: Tree, values: ValueCodec<ValueType>, ledger: PageLedger): void {
  const entries = new EntryList();
  tree.router.visit({
    entry: (bound, leaf) => entries.push(bound, leaf),
    node: () => undefined,
    pages: (first, count) => ledger.claim(first, count),
  });
  checkRouting(tree, entries);
  checkLeaves(tree, entries, values, ledger);
}

/** Both ends of each entry's key range must lead to its leaf. */
function checkRouting({ router, chain }: Tree, { bounds, pointers, length }: EntryList): void {
  let least = 0n;
  for (let index = 0; index < length; index++) {
    const [bound, leaf] = [bounds[index], pointers[index]];
    if (bound < least) throw corruptPage(leaf, 'has a bound that is out of order in the router');
    for (const key of [least, bound]) {
      if (router.find(Uint64.of(key)) !== leaf)
        throw corruptPage(leaf, `is not where the router sends ${key}`);
    }
    least = bound + 1n;
    chain.pages.release();
  }
  if (length > 0 && least <= MAX_KEY)
    throw corruptPage(pointers[length - 1], 'does not take the greatest keys');
}

function checkLeaves(
  tree: Tree,
  entries: EntryList,
  values: ValueCodec<ValueType>,
  ledger: PageLedger,
): void {
  const { chain, duplicates } = tree;
  const found = { leafCount: 0, pairs: 0, usedBytes: 0, overflowPages: 0, last: 0 };
  let routed = 0;
  let bound = -1n;
  for (let number = chain.first; number !== 0; chain.pages.release()) {
    ledger.claim(number);
    const leaf = chain.read(number);
    if (leaf.word(PREVIOUS_WORD) !== found.last)
      throw corruptPage(number, 'does not link back to the leaf before it');
    const previousBound = bound;
    if (routed < entries.length && entries.pointers[routed] === number) bound = entries.bounds[routed++];
    else if (!duplicates) throw corruptPage(number, 'is a leaf that the router does not know');
    checkKeys(leaf, previousBound, bound, duplicates);

    found.leafCount++;
    found.pairs += countOf(leaf);
    found.usedBytes += chain.layout.bytesOf(leaf, 0, countOf(leaf));
    found.last = number;
    number = leaf.word(NEXT_WORD);
    found.overflowPages += checkValues(tree, leaf, values, ledger);
  }
  if (routed < entries.length)
    throw corruptPage(entries.pointers[routed], 'has a route, but is not among the leaves');
  for (const name of Object.keys(found) as (keyof typeof found)[]) {
    if (chain[name] === found[name]) continue;
    throw damaged(`its commit record has ${chain[name]} for ${name}, and the leaves have ${found[name]}`);
  }
}

function checkKeys(leaf: Page, previousBound: bigint, bound: bigint, duplicates: boolean): void {
  let previous = previousBound;
  for (let slot = 0; slot < countOf(leaf); slot++) {
    const key = keyAt(leaf, slot);
    if (key < previous || (key === previous && !duplicates)) {
      throw corruptPage(leaf.number, `has a key out of order in slot ${slot}`);
    }
    previous = key;
  }
  if (previous > bound) throw corruptPage(leaf.number, 'has a key above its bound in the router');
}

/** Returns the number of overflow pages. */
function checkValues({ chain }: Tree, leaf: Page, values: ValueCodec<ValueType>, ledger: PageLedger): number {
  const { number } = leaf;
  let overflowPages = 0;
  for (let slot = 0; slot < countOf(leaf); slot++) {
    const extent = chain.layout.overflowOf(leaf, slot);
    if (extent !== undefined) ledger.claim(extent.first, extent.count);
    overflowPages += extent?.count ?? 0;
    values.decode(leaf, slot);
    if (leaf.number !== number) leaf = chain.read(number);
  }
  return overflowPages;
}
