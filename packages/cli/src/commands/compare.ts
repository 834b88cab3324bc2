import type { Command } from 'commander';
import { type CompareOptions, type Measured, compare } from '../load/compare.ts';
import { formatBytes, formatCount, plural, table } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { addInputOptions, addTypeOptions, defineCommand, fillOption } from './options.ts';

const MEASURES: [label: string, field: keyof Measured, format: (figure: number) => string][] = [
  ['Blocks per lookup, no pool', 'blocksPerLookup', (blocks) => blocks.toFixed(3)],
  ['Blocks per lookup, small pool', 'blocksPerLookupInSmallPool', (blocks) => blocks.toFixed(3)],
  ['Blocks per scan of 100, no pool', 'blocksPerScan', (blocks) => blocks.toFixed(3)],
  ['File size', 'fileBytes', formatBytes],
  ['Load time', 'loadSeconds', (seconds) => `${seconds.toFixed(3)} s`],
  ['Warm lookups a second', 'lookupsPerSecond', formatCount],
];

export function addCompare(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'compare', 'Measure AULID beside a B+-tree on your own keys.', [
    'aulid compare books_200M_uint64',
    'aulid compare users.csv --key id --value email',
  ]).argument('<input>', 'any file that load reads, or - for standard input');

  addTypeOptions(command).addOption(fillOption(0.9));
  addInputOptions(command).action(async (input: string, options: CompareOptions) => {
    const comparison = await compare(input, options, terminal);
    const { pairs, lookups, smallPoolPages, loadRounds, aulid, btree, oneRead } = comparison;
    const beside = (name: string, side: Measured): string[] => {
      const rows = MEASURES.map(([label, field, format]) => [
        label,
        format(side[field]),
        format(btree[field]),
        field === 'lookupsPerSecond' ? ratio(side[field], btree[field]) : ratio(btree[field], side[field]),
      ]);
      if (side === oneRead) rows.push(['Memory for the models', formatBytes(side.modelBytes), '-', '-']);
      return [...table([['', name, 'B+-tree', 'Ratio'], ...rows], 'right'), ''];
    };
    await terminal.result(comparison, [
      ...beside('AULID', aulid),
      ...(oneRead ? beside('--tuning one-read', oneRead) : []),
      'A ratio above 1 means that AULID does better.',
      `${plural(pairs, 'pair')}, ${formatCount(lookups)} of them looked up. The small buffer pool holds ${smallPoolPages} pages.`,
      `Each index was loaded ${loadRounds} times, in turns. Times are the best of their rounds.`,
    ]);
  });
}

/** An index that fits the pool reads no block, and then there may be no ratio. */
function ratio(over: number, under: number): string {
  return over > 0 && under > 0 ? (over / under).toFixed(2) : '-';
}
