import type { AnyKeyType, RangeOptions } from 'aulid';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { OUTPUT_FORMATS, type OutputFormat, type PairStyle, keyText, printPairs } from '../output/pairs.ts';
import type { Terminal } from '../output/terminal.ts';
import { liveRange } from '../storage/live-range.ts';
import { FILE_OR_URL_HELP, type QueriedIndex, queryIndex } from '../storage/remote-file.ts';
import { type BoundOptions, addBoundOptions, parseBounds } from './bounds.ts';
import { byOption, choice, defineCommand, wholeNumber } from './options.ts';

interface ScanOptions extends BoundOptions {
  limit?: number;
  reverse?: boolean;
  format?: OutputFormat;
  ipv4?: boolean;
  escapeFormulas: boolean;
}

export function addScan(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'scan', 'Print pairs in key order.', [
    'aulid scan users.aulid --from 1000 --to 1999',
    'aulid scan events.aulid --reverse --limit 10',
    'aulid scan shop.aulid --index by-email --prefix ada@',
    'aulid scan shop.aulid --index users --by city --prefix Oslo',
    'aulid scan prices.aulid --from 2025-01-01 --before 2025-02-01 --format csv > january.csv',
  ]).argument('<file>', FILE_OR_URL_HELP);

  addBoundOptions(command)
    .addOption(byOption())
    .option('--limit <count>', 'print at most this many pairs', wholeNumber)
    .option('--reverse', 'start from the highest key')
    .addOption(choice('--format <name>', 'how to print the pairs (default: text)', OUTPUT_FORMATS))
    .option('--ipv4', 'print keys as addresses')
    .option('--no-escape-formulas', 'in CSV, put no apostrophe before text that begins like a formula')
    .action((file: string, options: ScanOptions) => {
      const { limit, reverse, ipv4, escapeFormulas, format = terminal.isJson ? 'jsonl' : 'text' } = options;
      if (terminal.isJson && format !== 'jsonl')
        throw new InputError(`--json contradicts --format ${format}.`);
      return queryIndex(file, options, (index) => {
        const range = { ...parseBounds(options, index.format.keys), limit, reverse };
        return printRange(terminal, index, range, format, { ipv4, escapeFormulas });
      });
    });
}

/** Prints a range to its end, even if another process commits meanwhile. */
export function printRange(
  terminal: Terminal,
  index: QueriedIndex,
  range: RangeOptions<AnyKeyType>,
  format: OutputFormat,
  style: Omit<PairStyle, 'values'>,
): Promise<void> {
  const pairStyle = { ...style, values: index.format.values };
  if (Symbol.asyncIterator in index) return printPairs(terminal, index.range(range), format, pairStyle);
  let hasWarned = false;
  const pairs = liveRange(index, range, (lastKey) => {
    if (hasWarned) return;
    hasWarned = true;
    terminal.warn(
      `Another process changed the index. The pairs after key ${keyText(lastKey, style.ipv4)} come from later commits.`,
    );
  });
  return printPairs(terminal, pairs, format, pairStyle);
}
