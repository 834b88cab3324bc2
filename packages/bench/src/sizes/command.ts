import { tmpdir } from 'node:os';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, parseCount } from '../arguments.ts';
import { keysOption, loadKeySet } from '../keys/key-set.ts';
import { installPeers } from '../peers/install.ts';
import { KEY_HEADINGS, keySizeRow } from './key-sizes.ts';
import { allValueSizes, VALUE_HEADINGS, valueSizeRow } from './value-sizes.ts';

interface SizesOptions {
  keys?: string[];
  count: number;
  values?: number[];
  sqlite: boolean;
  folder: string;
}

async function printTable<T>(
  headings: string[],
  items: readonly T[],
  rowOf: (item: T) => Promise<string[]>,
): Promise<void> {
  const rows = [];
  for (const item of items) rows.push(await rowOf(item));
  if (rows.length > 0) console.log(`\n${markdownTable([headings, ...rows])}`);
}

async function runSizes({ keys, count, values, sqlite, folder }: SizesOptions): Promise<void> {
  if (keys === undefined && values === undefined) throw new Error('Give --keys, --values or both.');
  if (sqlite) console.log(installPeers());
  const sqliteFolder = sqlite ? folder : undefined;
  await printTable(KEY_HEADINGS, keys ?? [], (source) =>
    keySizeRow(source, loadKeySet(source, count), sqliteFolder),
  );
  await printTable(VALUE_HEADINGS, values ?? [], (size) => valueSizeRow(size, sqliteFolder));
}

export function sizesCommand(): Command {
  return new Command('sizes')
    .description("Measure the size of files beside SQLite's, by key set or by length of value")
    .addOption(keysOption())
    .option('--count <keys>', 'how many keys to generate', parseCount, 2_000_000)
    .option('--values <list>', "lengths of values in bytes, or 'all' for a sweep from 30 to 1M", (text) =>
      text === 'all' ? allValueSizes() : listOf(parseCount)(text),
    )
    .option('--no-sqlite', 'leave SQLite out')
    .option('--folder <path>', "a folder for SQLite's files", tmpdir())
    .action(runSizes);
}
