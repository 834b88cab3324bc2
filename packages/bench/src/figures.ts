import { cpus, release, totalmem, type } from 'node:os';
import type { Summary } from './rounds.ts';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** Such as `1.43M` or `512k`. */
export function formatCount(count: number): string {
  return COMPACT.format(count).replace('K', 'k');
}

/** Such as `512k ±3%`, with the number of rounds if it is not the `expected` one. */
export function formatSummary({ rate, spread, rounds }: Summary, expected: number): string {
  const range = rounds > 1 ? ` ±${Math.round(100 * spread)}%` : '';
  return `${formatCount(rate)}${range}${rounds === expected ? '' : ` (n=${rounds})`}`;
}

export function formatRatio(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;
}

export function describeMachine(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, ${type()} ${release()}, Node.js ${process.version}`;
}
