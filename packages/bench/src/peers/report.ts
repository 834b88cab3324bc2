import { markdownTable } from 'markdown-table';
import { barChart } from '../chart.ts';
import { formatRatio, formatSummary } from '../figures.ts';
import type { KeyKind } from '../keys/key-set.ts';
import { RIVALS, type ContenderName } from './contenders.ts';
import type { Measurement } from './contest.ts';
import type { Target, Workload } from './workloads.ts';

export interface Result extends Measurement {
  workload: Workload;
}

/** AULID's rate over the best rate of `others`. There is none unless they all ran. */
function ratioOver(others: readonly ContenderName[], { rates }: Result): number | undefined {
  const ratio = (rates.aulid?.rate ?? NaN) / Math.max(...others.map((name) => rates[name]?.rate ?? NaN));
  return Number.isNaN(ratio) ? undefined : ratio;
}

function targetsOf({ workload: { targets, cacheBytes }, bytes }: Result, keyKind: KeyKind): Target[] {
  if (keyKind !== 'uint64') return targets.text ?? [];
  return ((bytes.aulid ?? 0) > cacheBytes ? targets.beyondPool : undefined) ?? targets.integers;
}

/** Such as `3x` or `0.7x level: 0.65x, missed`. The ratio to the rival has a column of its own. */
function describeTarget(target: Target, result: Result): string {
  const ratio = ratioOver(target.over, result);
  const verdict = ratio !== undefined && ratio < target.ratio ? ', missed' : '';
  if (target.over === RIVALS) return `${target.ratio}x${verdict}`;
  return `${target.ratio}x ${target.over.join()}${ratio === undefined ? '' : `: ${formatRatio(ratio)}`}${verdict}`;
}

function sizeRows(results: readonly Result[], contenders: readonly ContenderName[]): string[][] {
  const { bytes } =
    results.find(
      ({ workload }) => !workload.contenders && !['load', 'get-bytes'].includes(workload.task.kind),
    ) ?? {};
  if (bytes === undefined) return [];
  const sizes = contenders.map((name) =>
    bytes[name] === undefined ? '' : (bytes[name] / 2 ** 20).toFixed(1),
  );
  return [['Loaded file, MiB', ...sizes, '', '']];
}

export function resultTable(
  results: readonly Result[],
  contenders: readonly ContenderName[],
  keyKind: KeyKind,
): string {
  const rows = results.map((result) => {
    const ratio = ratioOver(RIVALS, result);
    return [
      result.workload.title,
      ...contenders.map((name) =>
        result.rates[name] ? formatSummary(result.rates[name], result.rounds) : '',
      ),
      ratio === undefined ? '' : formatRatio(ratio),
      targetsOf(result, keyKind)
        .map((target) => describeTarget(target, result))
        .join('; '),
    ];
  });
  return markdownTable([
    ['Pairs a second', ...contenders, 'Over rival', 'Target'],
    ...rows,
    ...sizeRows(results, contenders),
  ]);
}

/** Draws the column "Over rival" of each key set's table. */
export function ratioChart(keySets: readonly { name: string; results: readonly Result[] }[]): string {
  const compared = keySets.flatMap(({ results }) => results.filter((result) => ratioOver(RIVALS, result)));
  const workloads = [...new Set(compared.map(({ workload }) => workload))];
  return barChart({
    title: 'Speed relative to the faster of lmdb and better-sqlite3',
    valueLabel: 'Above 1, AULID wins (logarithmic scale)',
    logarithmic: true,
    categories: workloads.map(({ title }) => title),
    series: keySets.map(({ name, results }) => ({
      name,
      values: workloads.map((workload) => {
        const result = results.find((each) => each.workload === workload);
        return result && ratioOver(RIVALS, result);
      }),
    })),
  });
}
