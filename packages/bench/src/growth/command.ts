import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { fileVersionOption, listOf, oneOf, parseCount } from '../arguments.ts';
import { formatCount } from '../figures.ts';
import { keysOption, loadKeySet, nameOf } from '../keys/key-set.ts';
import { withScatteredRows } from '../keys/pair-set.ts';
import { measureGrowth, ORDERS, type Order, type Settings } from './measure.ts';

interface GrowthOptions extends Settings {
  keys: string[];
  count: number;
  orders: Order[];
}

const HEADINGS = [
  'Keys and order',
  'Inserts',
  'Blocks a lookup',
  'Bytes a pair',
  'Writes an insert',
  'Most writes',
  'Slowest, ms',
];

function runGrowth(options: GrowthOptions): void {
  const rows = options.keys.flatMap((source) => {
    const set = withScatteredRows(loadKeySet(source, options.count));
    return options.orders.map((order) => {
      console.error(`Inserting ${nameOf(source)}: ${order}`);
      const growth = measureGrowth(set, order, options);
      return [
        `${nameOf(source)}, ${order}`,
        formatCount(growth.inserts),
        growth.blocksPerLookup.toFixed(3),
        growth.bytesPerPair.toFixed(1),
        growth.writesPerInsert.toFixed(4),
        String(growth.mostWrites),
        growth.slowestMilliseconds.toFixed(0),
      ];
    });
  });
  console.log(markdownTable([HEADINGS, ...rows]));
}

export function growthCommand(): Command {
  return new Command('growth')
    .description('Count the blocks of inserts, and of lookups afterwards, as an index grows in four orders')
    .addOption(keysOption().default(['fractal']))
    .option('--count <keys>', 'how many keys to generate', parseCount, 1e6)
    .option('--orders <list>', 'orders of insertion', listOf(oneOf(ORDERS)), [...ORDERS])
    .option('--pairs-per-commit <count>', 'inserts in each transaction', parseCount, 1)
    .option('--structure <name>', 'aulid or btree', oneOf(['aulid', 'btree']), 'aulid')
    .addOption(fileVersionOption())
    .action(runGrowth);
}
