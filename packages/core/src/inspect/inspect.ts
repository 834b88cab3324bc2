import type { ExplainStep, Explanation, Stats } from '../api/reports.ts';
import type { Key } from '../keys/key.ts';
import { countOf, NEXT_WORD } from '../leaf/leaf.ts';
import type { Tree } from '../tree/tree.ts';

export function explainLookup({ chain, router, duplicates }: Tree, key: Key): Explanation {
  const steps: ExplainStep[] = [];
  const number = router.explain(key, steps);
  if (number === 0) return { found: false, steps };

  let leaf = chain.read(number);
  let slot = chain.layout.firstSlotFrom(leaf, key);
  const next = duplicates && slot === countOf(leaf) ? chain.neighbour(leaf, NEXT_WORD) : undefined;
  if (next !== undefined) {
    steps.push({
      page: number,
      kind: 'leaf',
      reason: 'every key here is less, but pairs with this key may start the next leaf',
    });
    [leaf, slot] = [next, 0];
  }
  const found = chain.layout.hasKeyAt(leaf, slot, key);
  const reason = found
    ? `the key is pair ${slot + 1} of ${countOf(leaf)}`
    : `none of ${countOf(leaf)} pairs has the key`;
  steps.push({ page: leaf.number, kind: 'leaf', reason });

  const overflow = found ? chain.layout.overflowOf?.(leaf, slot) : undefined;
  if (overflow === undefined) return { found, steps };
  const { first, count, fragment } = overflow;
  if (fragment !== undefined) {
    const reason = 'the last bytes of the value, in a page that many values share';
    steps.push({ page: fragment.page, kind: 'overflow', reason });
  }
  for (let part = 0; part < count; part++) {
    steps.push({ page: first + part, kind: 'overflow', reason: `part ${part + 1} of ${count} of the value` });
  }
  return { found, steps };
}

export function gatherStats({ chain, router }: Tree): Stats {
  const { pages, leafCount, overflowPages } = chain;
  const heights: number[] = [];
  const nodes: Record<string, number> = {};
  let inner = 0;
  router.visit({
    entry(_bound, _leaf, height) {
      while (heights.length <= height) heights.push(0);
      heights[height]++;
    },
    node: (kind) => (nodes[kind] = (nodes[kind] ?? 0) + 1),
    pages: (_first, count) => (inner += count),
  });
  return {
    pairs: chain.pairs,
    fileBytes: pages.pageCount * pages.pageSize,
    pages: { total: pages.pageCount, leaf: leafCount, inner, overflow: overflowPages, free: pages.freeCount },
    leafFill: leafCount === 0 ? 0 : chain.usedBytes / (leafCount * chain.layout.capacity),
    heights,
    nodes,
    modifications: { ...chain.modifications.toRecord(), ...router.modifications.toRecord() },
    ...(router.modelStats && { models: router.modelStats() }),
  };
}
