/** The commonest of some items and how often it occurs. The earliest wins a tie. */
export function commonest<Item>(items: Item[]): { item: Item | undefined; count: number } {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  let best: { item: Item | undefined; count: number } = { item: undefined, count: 0 };
  for (const [item, count] of counts) if (count > best.count) best = { item, count };
  return best;
}
