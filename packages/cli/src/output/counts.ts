import { formatCount } from './figures.ts';

/** --json keeps the library's names, which are the paper's. */
const PLAIN_WORDS: [name: RegExp, words: string][] = [
  [/^leaf$/, 'leaves'],
  [/^overflow$/, 'large values'],
  [/^bookkeeping$/, "the file's bookkeeping"],
  [/^mixed$/, 'learned nodes'],
  [/^packed\d+$/, 'short lists'],
  [/^(?:twoLayer|tallTree)$/, 'small trees'],
  [/^branch$/, 'sorted pages'],
  [/^leafBorrows$/, 'moves between leaves'],
  [/^branchBorrows$/, 'moves between inner pages'],
  [/^branchSplits$/, 'inner page splits'],
  [/^branchMerges$/, 'inner page merges'],
  [/^to[A-Z]/, 'inner nodes grown'],
  [/^shrinks$/, 'inner nodes shrunk'],
  [/^rebuilds$/, 'inner nodes rebuilt'],
  [/^segmentAppends$/, 'roots added'],
  [/^segmentMerges$/, 'roots merged'],
  [/^rootSplits$/, 'levels added'],
  [/^rootCollapses$/, 'levels removed'],
];

/** Lists counts of pages, nodes or changes in plain words. Counts whose words are the same are added up. */
export function listCounts(counts: Record<string, number>): string {
  const sums = new Map<string, number>();
  for (const [name, count] of Object.entries(counts)) {
    const words =
      PLAIN_WORDS.find(([pattern]) => pattern.test(name))?.[1] ?? name.replace(/[A-Z]/g, ' $&').toLowerCase();
    if (count > 0) sums.set(words, (sums.get(words) ?? 0) + count);
  }
  return [...sums].map(([words, count]) => `${words} ${formatCount(count)}`).join(', ') || 'none';
}
