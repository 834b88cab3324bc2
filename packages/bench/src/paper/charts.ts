import { barChart, curveChart, lineChart, type Chart } from '../chart.ts';
import { pivot } from './pivot.ts';
import type { Row } from './run.ts';

/** A series for each index. */
function plot(
  rows: readonly Row[],
  categoryOf: (row: Row) => string,
  valueOf: (row: Row) => number,
): Pick<Chart, 'categories' | 'series'> {
  const { columns, lines } = pivot(rows, ({ index }) => index, categoryOf);
  return {
    categories: columns,
    series: lines.map(({ name, cells }) => ({ name, values: cells.map((row) => row && valueOf(row)) })),
  };
}

const BLOCK_TITLES = {
  W1: 'Lookups (W1)',
  W2: 'Scans of 100 (W2)',
  W3: 'Inserts (W3)',
};

/** SVG documents by file name, for whichever of the comparison, the pool and the memory experiment `rows` hold. */
export function drawCharts(rows: readonly Row[]): Map<string, string> {
  const charts = new Map<string, string>();
  const blocksOf = ({ blocksPerOp }: Row): number => blocksPerOp;
  for (const [workload, title] of Object.entries(BLOCK_TITLES)) {
    const own = rows.filter((row) => row.experiment === 'comparison' && row.workload === workload);
    if (own.length === 0) continue;
    const valueLabel = `Blocks ${workload === 'W3' ? 'read and written' : 'read'} by an operation, with no pool`;
    const data = plot(own, ({ keySet }) => keySet, blocksOf);
    charts.set(`paper-${workload.toLowerCase()}.svg`, barChart({ title, valueLabel, ...data }));
  }
  const pooled = rows.filter(({ experiment }) => experiment === 'pool');
  for (const name of new Set(pooled.map(({ keySet }) => keySet))) {
    const own = pooled.filter(({ keySet }) => keySet === name);
    const chart = lineChart({
      title: `Lookups (W1) behind a pool, on ${name}`,
      valueLabel: 'Blocks read by a lookup',
      categoryLabel: 'Pages of pool',
      ...plot(own, ({ poolPages }) => String(poolPages), blocksOf),
    });
    charts.set(`paper-pool-${name}.svg`, chart);
  }
  const budgeted = rows.filter(({ experiment }) => experiment === 'memory');
  for (const name of new Set(budgeted.map(({ keySet }) => keySet))) {
    const own = budgeted.filter(({ keySet }) => keySet === name);
    const curves = [...new Set(own.map(({ index }) => index))].map((index) => ({
      name: index,
      points: own
        .filter((row) => row.index === index)
        .map((row) => [row.memoryBytes / 1024, row.blocksPerOp]),
    }));
    const title = `Lookups (W1) against memory, on ${name}`;
    const labels = {
      x: 'KiB of memory: the pool, and the pages read at opening',
      y: 'Blocks read by a lookup',
    };
    charts.set(`paper-memory-${name}.svg`, curveChart(title, labels, curves));
  }
  return charts;
}
