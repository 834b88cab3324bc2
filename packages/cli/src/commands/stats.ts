import type { Collection, Database, ModelStats, Stats } from 'aulid';
import type { Command } from 'commander';
import { listCounts } from '../output/counts.ts';
import { formatBytes, formatCount, plural, table } from '../output/figures.ts';
import { keyJson, keyText } from '../output/pairs.ts';
import type { Terminal } from '../output/terminal.ts';
import { type Key, typeText } from '../parse/keys.ts';
import {
  type AnyFormat,
  type AnyIndex,
  type IndexChoice,
  chosenIndexes,
  fileBytes,
  isCollection,
  withDatabase,
} from '../storage/index-file.ts';
import { RecordOrder } from '../storage/record-order.ts';
import { defineCommand } from './options.ts';

const BAR_WIDTH = 30;

interface Report {
  name: string;
  /** For a collection: the secondary index, if this is one, and the fields of the key. */
  by?: string | undefined;
  fields?: string[];
  format: AnyFormat;
  stats: Stats;
  /** The first and the last key, if there are any. */
  ends: Key[];
}

export function addStats(program: Command, terminal: Terminal): void {
  defineCommand(
    program,
    'stats',
    'Show the size and the shape of all indexes, or of the one that is named.',
    ['aulid stats users.aulid'],
  )
    .argument('<file>', 'the database file')
    .action((file: string, options: IndexChoice) =>
      withDatabase(file, { readOnly: true }, (database) => {
        const reports = chosenIndexes(database, options).flatMap(([name, index]) =>
          isCollection(index) ? collectionReports(index, database) : [indexReport(name, index)],
        );
        const indexes = reports.map(({ format, stats, ends, ...names }) => {
          const [firstKey = null, lastKey = null] = ends.map((key) => keyJson(key));
          return { ...names, ...format, ...stats, firstKey, lastKey };
        });
        const main = indexes.length === 1 ? indexes[0] : indexes.find(({ name }) => name === 'main');
        return terminal.result({ ...main, fileVersion: database.fileVersion, indexes }, [
          ...table(fileRows(database, reports, reports.at(0)?.stats.fileBytes ?? fileBytes(file))),
          ...reports.flatMap((report) => ['', ...table(indexRows(report)), ...histogram(report.stats)]),
        ]);
      }),
    );
}

function indexReport(name: string, index: AnyIndex): Report {
  const ends = [...index.keys({ limit: 1 }), ...index.keys({ limit: 1, reverse: true })];
  return { name, format: index.format, stats: index.stats(), ends };
}

function collectionReports(collection: Collection, { pageSize }: Database): Report[] {
  return [undefined, ...Object.keys(collection.by)].map((by) => {
    const [order, reader] = [
      new RecordOrder(collection, by),
      by === undefined ? collection : collection.by[by],
    ];
    const ends = [false, true].flatMap((reverse) => [...reader.range({ limit: 1, reverse })]);
    return {
      name: collection.name,
      by,
      fields: order.fields,
      format: { structure: 'aulid', ...order.format, pageSize },
      stats: reader.stats(),
      ends: ends.map((record) => order.keyOf(record)),
    };
  });
}

function fileRows(database: Database, reports: Report[], bytes: number): string[][] {
  const sumOf = (figure: (stats: Stats) => number): number =>
    reports.reduce((sum, { stats }) => sum + figure(stats), 0);
  const indexCount = database.names().length;
  const isWhole = new Set(reports.map(({ name }) => name)).size === indexCount;
  const pairs = reports.reduce((sum, { by, stats }) => sum + (by === undefined ? stats.pairs : 0), 0);
  const perPair = pairs > 0 && isWhole ? `, ${(bytes / pairs).toFixed(1)} bytes a pair` : '';
  const rows = [
    ['File', `${formatBytes(bytes)}${perPair}, version ${database.fileVersion}`],
    ['Indexes', formatCount(indexCount)],
  ];
  if (reports.length === 0) return rows;

  const [{ format, stats }] = reports;
  const { total, free } = stats.pages;
  const [leaf, inner, overflow] = (['leaf', 'inner', 'overflow'] as const).map((use) =>
    sumOf(({ pages }) => pages[use]),
  );
  const rest = {
    [isWhole ? 'bookkeeping' : 'otherIndexesAndBookkeeping']: total - leaf - inner - overflow - free,
  };
  return [
    ...rows,
    ['Page size', `${formatCount(format.pageSize)} bytes`],
    ['Pages', `${formatCount(total)}: ${listCounts({ leaf, inner, overflow, free, ...rest })}`],
  ];
}

function indexRows({ name, by, fields, format, stats, ends }: Report): string[][] {
  const { leaf, inner, overflow } = stats.pages;
  return [
    fields === undefined
      ? ['Index', `${name}, ${format.structure === 'btree' ? 'B+-tree' : 'AULID'}`]
      : ['Collection', `${name}${by === undefined ? '' : `, index ${by}`}, by ${fields.join(' and ')}`],
    [
      'Types',
      `${typeText(format.keys)} keys, ${format.values} values${format.duplicates ? ', duplicates' : ''}`,
    ],
    ['Pairs', formatCount(stats.pairs)],
    ['Keys', ends.length === 0 ? 'none' : ends.map((key) => keyText(key)).join(' to ')],
    ['Size', formatBytes((leaf + inner + overflow) * format.pageSize)],
    ['Leaves', `${formatCount(leaf)}, ${(100 * stats.leafFill).toFixed(1)}% full`],
    ['Inner nodes', listCounts(stats.nodes)],
    ...(stats.models === undefined ? [] : [['One-read models', describeModels(stats.models, leaf)]]),
    ['Reshaped by', listCounts(stats.modifications)],
  ];
}

function describeModels({ bytes, maxBytes, lines, lists, leaves }: ModelStats, allLeaves: number): string {
  const perLeaf = leaves > 0 ? `, ${(bytes / leaves).toFixed(2)} bytes a leaf` : '';
  const limit =
    leaves < allLeaves && bytes > maxBytes / 2 ? `; near their limit of ${formatBytes(maxBytes)}` : '';
  return `${formatBytes(bytes)} of memory${perLeaf}: ${plural(lines, 'line')}, ${plural(lists, 'list')}${limit}`;
}

function histogram({ heights, models }: Stats): string[] {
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
    ...(models?.lines
      ? ['A few keys in a hundred lie too near a bound for the models, and take one block more.']
      : []),
  ];
}
