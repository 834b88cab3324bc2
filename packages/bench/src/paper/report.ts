import { markdownTable } from 'markdown-table';
import { formatCount } from '../figures.ts';
import { pivot } from './pivot.ts';
import type { Row } from './run.ts';

type Metric = [title: string, cell: (row: Row) => string];

const METRICS: Metric[] = [
  [
    'Blocks an operation, read + written',
    ({ readsPerOp, writesPerOp }) =>
      readsPerOp.toFixed(3) + (writesPerOp > 0 ? ` + ${writesPerOp.toFixed(3)}` : ''),
  ],
  ['Operations a second', ({ opsPerSecond }) => formatCount(opsPerSecond)],
  [
    'Latency in µs, p99 / standard deviation',
    (row) => `${row.p99Microseconds.toFixed(0)} / ${row.deviationMicroseconds.toFixed(0)}`,
  ],
  ['Memory, KiB', ({ memoryBytes }) => String(memoryBytes / 1024)],
  ['Bulk load, s', ({ bulkLoadSeconds }) => bulkLoadSeconds.toFixed(2)],
  ['File, MiB', ({ fileBytes }) => (fileBytes / 2 ** 20).toFixed(1)],
  [
    'Structure modifications',
    ({ modifications }) => String(Object.values(modifications).reduce((sum, count) => sum + count, 0)),
  ],
  ['Inner nodes above a leaf', ({ meanHeight }) => meanHeight?.toFixed(2) ?? '-'],
];

function phaseOf({ experiment, workload, poolPages }: Row): string {
  return experiment === 'pool' || experiment === 'memory' ? `pool ${poolPages}` : workload;
}

/** Markdown for the rows of one key set: a table for each experiment and metric. */
export function report(rows: readonly Row[]): string {
  const [{ keySet, keyCount, conflictDegree, leafConflictDegree }] = rows;
  const sections = [
    `# ${keySet}`,
    `${keyCount} distinct keys. Conflict degree ${conflictDegree}, and ${leafConflictDegree} among the leaves' last keys.`,
  ];
  for (const experiment of new Set(rows.map((row) => row.experiment))) {
    const own = rows.filter((row) => row.experiment === experiment);
    const { columns, lines } = pivot(own, ({ index }) => index, phaseOf);
    for (const [title, cell] of METRICS) {
      const body = lines.map(({ name, cells }) => [name, ...cells.map((row) => (row ? cell(row) : '-'))]);
      const align = ['l', ...columns.map(() => 'r')];
      sections.push(`## ${experiment}: ${title}`, markdownTable([['Index', ...columns], ...body], { align }));
    }
  }
  return sections.join('\n\n');
}
