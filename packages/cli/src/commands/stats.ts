import type { Format, Stats } from 'aulid';
import type { Command } from 'commander';
import { formatBytes, formatCount, plural, table } from '../output/figures.ts';
import { keyJson, keyText } from '../output/pairs.ts';
import type { Terminal } from '../output/terminal.ts';
import { withIndex } from '../storage/index-file.ts';
import { defineCommand } from './options.ts';

const BAR_WIDTH = 30;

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

export function addStats(program: Command, terminal: Terminal): void {
  defineCommand(program, 'stats', 'Show the size and the shape of an index.', ['aulid stats users.aulid'])
    .argument('<file>', 'the index')
    .action((file: string) =>
      withIndex(file, { readOnly: true }, (index) => {
        const stats = index.stats();
        const ends = [index.first(), index.last()].flatMap((pair) => (pair === undefined ? [] : [pair[0]]));
        const [firstKey = null, lastKey = null] = ends.map((key) => keyJson(key));
        return terminal.result({ ...index.format, ...stats, firstKey, lastKey }, [
          ...summary(index.format, stats, ends.map((key) => keyText(key)).join(' to ')),
          ...histogram(stats.heights),
        ]);
      }),
    );
}

function summary(format: Format, stats: Stats, keyRange: string): string[] {
  const { total, leaf, inner, overflow, free } = stats.pages;
  const bookkeeping = total - leaf - inner - overflow - free;
  const perPair = stats.pairs > 0 ? `, ${(stats.fileBytes / stats.pairs).toFixed(1)} bytes a pair` : '';
  const structure = format.structure === 'btree' ? 'B+-tree' : 'AULID';
  return table([
    ['Structure', `${structure}, ${formatCount(format.pageSize)}-byte pages`],
    ['Types', `${format.keys} keys, ${format.values} values${format.duplicates ? ', duplicates' : ''}`],
    ['Pairs', formatCount(stats.pairs)],
    ['Keys', keyRange || 'none'],
    ['File', `${formatBytes(stats.fileBytes)}${perPair}`],
    ['Pages', `${formatCount(total)}: ${listCounts({ leaf, inner, overflow, free, bookkeeping })}`],
    ['Leaves', `${(100 * stats.leafFill).toFixed(1)}% full`],
    ['Inner nodes', listCounts(stats.nodes)],
    ['Reshaped by', listCounts(stats.modifications)],
  ]);
}

/** Counts whose names have the same plain words are added up. */
function listCounts(counts: Record<string, number>): string {
  const sums = new Map<string, number>();
  for (const [name, count] of Object.entries(counts)) {
    const words =
      PLAIN_WORDS.find(([pattern]) => pattern.test(name))?.[1] ?? name.replace(/[A-Z]/g, ' $&').toLowerCase();
    if (count > 0) sums.set(words, (sums.get(words) ?? 0) + count);
  }
  return [...sums].map(([words, count]) => `${words} ${formatCount(count)}`).join(', ') || 'none';
}

function histogram(heights: number[]): string[] {
  const leaves = heights.reduce((sum, count) => sum + count, 0);
  if (leaves === 0) return [];
  const rows = heights.flatMap((count, height) => {
    const bar = '█'.repeat(Math.ceil((BAR_WIDTH * count) / leaves)).padEnd(BAR_WIDTH);
    const share = `${((100 * count) / leaves).toFixed(1)}%`;
    return count > 0 ? [[`  ${plural(height + 1, 'block')}`, bar, formatCount(count), share]] : [];
  });
  return [
    '',
    'Leaves, by the blocks that a lookup reads from disk when nothing is cached',
    ...table(rows, 'right'),
  ];
}
