import { unlessDamaged } from '@aulid/pager';
import type { Tree } from '../tree/tree.ts';
import type { FoundLeaf } from './find-leaves.ts';

// A freed leaf still passes its checksum. The free map normally tells it from one in use. Where that map is damaged,
// a leaf is certain if the index's state, its router or a certain leaf leads to it. Any other is taken only where
// certain ones leave a gap, the newest first, and is reported.

/** The first and the last leaf of an index, where 0 stands for "unknown". */
type Ends = Pick<Tree['chain'], 'first' | 'last'>;
const UNKNOWN_ENDS: Ends = { first: 0, last: 0 };

/** The leaves to salvage, in key order. Only if `tree` has its state are its router and its ends of use. */
export function chooseLeaves(tree: Tree, hasState: boolean, found: readonly FoundLeaf[]): FoundLeaf[] {
  return hasState
    ? choose(confirmByTree(tree, found), tree.duplicates, tree.chain)
    : choose(found, tree.duplicates, UNKNOWN_ENDS);
}

/** Marks the leaves that `tree` is found to use. Its router may be damaged. */
function confirmByTree({ chain, router, duplicates }: Tree, leaves: readonly FoundLeaf[]): FoundLeaf[] {
  const key = chain.layout.keys.createKey();
  return leaves.filter((leaf) => {
    if (leaf.isCertain) return true;
    const routed = unlessDamaged(() => router.find(key.set(leaf.last)));
    chain.pages.release();
    leaf.isCertain = [routed, chain.first, chain.last].includes(leaf.number);
    // With duplicates, the router does not name every leaf.
    return leaf.isCertain || routed === undefined || (duplicates && routed !== 0);
  });
}

function choose(leaves: readonly FoundLeaf[], duplicates: boolean, ends: Ends): FoundLeaf[] {
  if (leaves.length > 0 && !leaves.some(({ isCertain }) => isCertain))
    return chooseFromNewest(leaves, duplicates);
  const byNumber = new Map(leaves.map((leaf) => [leaf.number, leaf]));
  const confirmed = leaves.filter(({ isCertain }) => isCertain);
  for (const { number, previous, next } of confirmed) {
    for (const neighbour of [byNumber.get(previous), byNumber.get(next)]) {
      if (neighbour?.isCertain !== false || (neighbour.next !== number && neighbour.previous !== number))
        continue;
      neighbour.isCertain = true;
      confirmed.push(neighbour);
    }
  }

  const overlap = (left: FoundLeaf, right: FoundLeaf): boolean =>
    duplicates ? left.last > right.first : left.last >= right.first;
  const chosen: FoundLeaf[] = [];
  for (const leaf of inKeyOrder(leaves)) {
    const isBetterThan = (other: FoundLeaf): boolean =>
      !other.isCertain && (leaf.isCertain || leaf.commit > other.commit);
    while (
      chosen.length > 0 &&
      overlap(chosen[chosen.length - 1], leaf) &&
      isBetterThan(chosen[chosen.length - 1])
    ) {
      chosen.pop();
    }
    const last = chosen.at(-1);
    if (leaf.isCertain || last === undefined || !overlap(last, leaf)) chosen.push(leaf);
  }
  return withoutDoubtsInWholeStretches(chosen, byNumber, ends);
}

/** With no other evidence, the leaf written last is the likeliest to be in use. But no choice is certain then. */
function chooseFromNewest(leaves: readonly FoundLeaf[], duplicates: boolean): FoundLeaf[] {
  leaves.reduce((newest, leaf) => (leaf.commit > newest.commit ? leaf : newest)).isCertain = true;
  return choose(leaves, duplicates, UNKNOWN_ENDS).map((leaf) => ({ ...leaf, isCertain: false }));
}

/**
 * No sound leaf in use lies between two certain ones that link to each other or to the same damaged page, nor between
 * a certain one and an end of the chain that it links to.
 */
function withoutDoubtsInWholeStretches(
  chosen: FoundLeaf[],
  byNumber: Map<number, FoundLeaf>,
  ends: Ends,
): FoundLeaf[] {
  const precedents = new Set(chosen.filter(({ isCertain }) => isCertain).map(({ previous }) => previous));
  let isInGap = !precedents.has(0) && !precedents.has(ends.first);
  return chosen.filter((leaf) => {
    const { next } = leaf;
    if (leaf.isCertain)
      isInGap = !(next === 0 || next === ends.last || byNumber.has(next) || precedents.has(next));
    return leaf.isCertain || isInGap;
  });
}

/** Keys do not order the leaves within a run of duplicates. Their links do, even across one damaged leaf. */
function inKeyOrder(leaves: readonly FoundLeaf[]): FoundLeaf[] {
  const certain = leaves.filter(({ isCertain }) => isCertain);
  const byPrevious = new Map(certain.map((leaf) => [leaf.previous, leaf]));
  const after = (leaf: FoundLeaf): FoundLeaf | undefined =>
    byPrevious.get(leaf.number) ?? (leaf.next === 0 ? undefined : byPrevious.get(leaf.next));
  const followers = new Set(certain.map(after));
  const stretches: FoundLeaf[][] = [];
  const placed = new Set<FoundLeaf>();
  for (const start of certain.filter((leaf) => !followers.has(leaf))) {
    const stretch: FoundLeaf[] = [];
    for (
      let leaf: FoundLeaf | undefined = start;
      leaf !== undefined && !placed.has(leaf);
      leaf = after(leaf)
    ) {
      placed.add(leaf);
      stretch.push(leaf);
    }
    if (stretch.length > 0) stretches.push(stretch);
  }
  const spanOf = (stretch: FoundLeaf[]): Span => ({
    first: stretch[0].first,
    last: stretch[stretch.length - 1].last,
  });
  stretches.sort(
    (left, right) =>
      byKeys(spanOf(left), spanOf(right)) || Number(left[0].previous !== 0) - Number(right[0].previous !== 0),
  );
  // The sort is stable, so leaves with the same keys stay in the order of their links.
  return [...stretches.flat(), ...leaves.filter((leaf) => !placed.has(leaf))].sort(byKeys);
}

type Span = Pick<FoundLeaf, 'first' | 'last'>;

function byKeys(left: Span, right: Span): number {
  if (left.first !== right.first) return left.first < right.first ? -1 : 1;
  return left.last === right.last ? 0 : left.last < right.last ? -1 : 1;
}
