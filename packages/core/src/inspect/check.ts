import { damaged, corruptPage, type Page, type PageLedger } from '@aulid/pager';
import type { Codecs } from '../codecs/codecs.ts';
import type { PlainKey } from '../keys/key.ts';
import { FragmentClaims } from '../leaf/fragments.ts';
import { countOf, NEXT_WORD, OWNER_WORD, PREVIOUS_WORD } from '../leaf/leaf.ts';
import { createEntries, type Entries } from '../routing/entry-list.ts';
import { LeafPointer } from '../tree/leaf-pointer.ts';
import type { Tree } from '../tree/tree.ts';

/** Verifies the leaves, the router, and that they agree. Claims their pages in `ledger`. */
export function checkTree(tree: Tree, codecs: Codecs, ledger: PageLedger): void {
  const entries = createEntries(tree.chain.layout.keys);
  tree.router.visit({
    entry: (bound, leaf) => entries.push(bound, leaf),
    node: () => undefined,
    pages: (first, count) => ledger.claim(first, count),
  });
  checkRouting(tree, entries);
  checkLeaves(tree, entries, codecs, ledger);
}

/** Both ends of each entry's key range must lead to its leaf. */
function checkRouting({ router, chain }: Tree, { bounds, pointers, length }: Entries): void {
  const { keys } = chain.layout;
  const holder = keys.createKey();
  for (let index = 0; index < length; index++) {
    const [bound, leaf] = [bounds[index], pointers[index]];
    if (index > 0 && bound <= bounds[index - 1])
      throw corruptPage(leaf, 'has a bound that is out of order in the router');
    for (const key of [index === 0 ? keys.least : keys.after(bounds[index - 1]), bound]) {
      if (router.find(holder.set(key)) !== leaf)
        throw corruptPage(leaf, `is not where the router sends ${keys.describe(key)}`);
    }
    chain.pages.release();
  }
  if (length > 0 && bounds[length - 1] !== keys.greatest) {
    throw corruptPage(pointers[length - 1], 'does not take the greatest keys');
  }
}

function checkLeaves(tree: Tree, entries: Entries, codecs: Codecs, ledger: PageLedger): void {
  const { chain, duplicates } = tree;
  const found = { leafCount: 0, pairs: 0, usedBytes: 0, overflowPages: 0, last: 0 };
  const pointer = new LeafPointer(tree);
  const fragments = new FragmentClaims(chain.pages);
  let routed = 0;
  let bound: PlainKey | undefined;
  for (let number = chain.first; number !== 0; chain.pages.release()) {
    ledger.claim(number);
    pointer.moveTo(number);
    const { leaf } = pointer;
    if (leaf.word(PREVIOUS_WORD) !== found.last)
      throw corruptPage(number, 'does not link back to the leaf before it');
    if (leaf.word(OWNER_WORD) !== chain.owner) throw corruptPage(number, 'is a leaf of another index');
    const previousBound = bound;
    if (routed < entries.length && entries.pointers[routed] === number) bound = entries.bounds[routed++];
    else if (!duplicates || bound === undefined)
      throw corruptPage(number, 'is a leaf that the router does not know');
    checkKeys(tree, leaf, codecs, previousBound, bound as PlainKey);

    found.leafCount++;
    found.pairs += countOf(leaf);
    found.usedBytes += chain.layout.usedBytes(leaf);
    found.last = number;
    number = leaf.word(NEXT_WORD);
    found.overflowPages += checkValues(tree, pointer, codecs, ledger, fragments);
  }
  chain.fragments.check(fragments);
  for (const number of fragments.byPage.keys()) ledger.claim(number);
  found.overflowPages += fragments.byPage.size;
  if (routed < entries.length)
    throw corruptPage(
      entries.pointers[routed],
      'has an entry in the router, but is not in the chain of leaves',
    );
  for (const name of Object.keys(found) as (keyof typeof found)[]) {
    if (chain[name] === found[name]) continue;
    throw damaged(`its state has ${chain[name]} for ${name}, and the leaves have ${found[name]}`);
  }
}

function checkKeys(
  { chain: { layout }, duplicates }: Tree,
  leaf: Page,
  codecs: Codecs,
  previousBound: PlainKey | undefined,
  bound: PlainKey,
): void {
  const key = layout.keys.createKey().set(previousBound ?? layout.keys.least);
  for (let slot = 0; slot < countOf(leaf); slot++) {
    const order = layout.compareAt(leaf, slot, key);
    const mayBeEqual = duplicates || (slot === 0 && previousBound === undefined);
    if (order < 0 || (order === 0 && !mayBeEqual))
      throw corruptPage(leaf.number, `has a key out of order in slot ${slot}`);
    layout.readKey(leaf, slot, key);
    // Every 64-bit pattern is a valid key, but not every string of bytes is.
    if (codecs.keys.numbers === undefined) codecs.keys.decode(key);
  }
  if (key.toPlain() > bound) throw corruptPage(leaf.number, 'has a key above its bound in the router');
}

/** Returns the number of overflow pages. */
function checkValues(
  { chain }: Tree,
  pointer: LeafPointer,
  codecs: Codecs,
  ledger: PageLedger,
  fragments: FragmentClaims,
): number {
  if (codecs.values.numbers !== undefined) return 0;
  let overflowPages = 0;
  for (let slot = 0; slot < countOf(pointer.leaf); slot++) {
    const overflow = chain.layout.overflowOf?.(pointer.leaf, slot);
    if (overflow !== undefined) ledger.claim(overflow.first, overflow.count);
    if (overflow?.fragment !== undefined) fragments.claim(overflow.fragment);
    overflowPages += overflow?.count ?? 0;
    codecs.valueAt(pointer.leaf, slot);
  }
  return overflowPages;
}
