import { markdownTable } from 'markdown-table';
import { formatCount, formatRatio, formatSummary } from '../figures.ts';
import type { Experiment, Figures, Outcome } from './measure.ts';

type Column = [title: string, cell: (outcome: Outcome) => string];

const mebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(0);

function both(title: string, cell: (figures: Figures) => string): Column {
  return [title, ({ aulid, btree }) => `${cell(aulid)} / ${cell(btree)}`];
}

const SIZE_COLUMNS: Column[] = [
  both('Blocks a lookup', ({ lookupReads }) => lookupReads.toFixed(3)),
  both('Reads at open', ({ openReads }) => String(openReads)),
  both('File, MiB', ({ fileBytes }) => mebibytes(fileBytes)),
  both('Resident in use, MiB', ({ workingBytes }) => mebibytes(workingBytes)),
];

const LOAD_COLUMNS: Column[] = [
  both('Load, s', ({ seconds }) => seconds.toFixed(2)),
  ['AULID, ns a pair', ({ aulid, count }) => ((1e9 * aulid.seconds) / count).toFixed(0)],
  ['Time over B+-tree', ({ aulid, btree }) => formatRatio(aulid.seconds / btree.seconds)],
  both('Resident in load, MiB', ({ peakBytes }) => mebibytes(peakBytes)),
];

function poolColumns(pools: readonly number[]): Column[] {
  return pools.map((pages, at) =>
    both(`Reads, pool ${pages}`, ({ pooledReads }) => pooledReads[at].toFixed(3)),
  );
}

function directColumns({ pools, rounds }: Pick<Experiment, 'pools' | 'rounds'>): Column[] {
  return pools.flatMap((pages, at): Column[] => [
    both(`Direct lookups a second, pool ${pages}`, ({ directRates }) =>
      formatSummary(directRates[at], rounds),
    ),
    ['Ratio', ({ aulid, btree }) => formatRatio(aulid.directRates[at].rate / btree.directRates[at].rate)],
  ]);
}

export function scaleTables(
  outcomes: readonly Outcome[],
  settings: Pick<Experiment, 'pools' | 'countedPools' | 'rounds'>,
): string {
  const tables = [
    [...SIZE_COLUMNS, ...poolColumns(settings.countedPools)],
    LOAD_COLUMNS,
    directColumns(settings),
  ]
    .filter((columns) => columns.length > 0)
    .map((columns) =>
      markdownTable([
        ['Keys', ...columns.map(([title]) => title)],
        ...outcomes.map((outcome) => [
          `${formatCount(outcome.count)} ${outcome.hardness}`,
          ...columns.map(([, cell]) => cell(outcome)),
        ]),
      ]),
    );
  return tables.join('\n\n');
}
