import { type Command, Option } from 'commander';
import { keyJson, keyText, pairJson, printPairs, valueText } from '../output/pairs.ts';
import type { Terminal } from '../output/terminal.ts';
import type { Key } from '../parse/keys.ts';
import { parseKeyArgument } from '../parse/notation.ts';
import type { Value } from '../parse/values.ts';
import { FILE_OR_URL_HELP, type OrderChoice, type QueriedIndex, queryIndex } from '../storage/remote-file.ts';
import { KEY_HELP, byOption, defineCommand } from './options.ts';
import { printRange } from './scan.ts';

interface GetOptions extends OrderChoice {
  floor?: boolean;
  ceiling?: boolean;
  all?: boolean;
  ipv4?: boolean;
}

export function addGet(program: Command, terminal: Terminal): void {
  defineCommand(program, 'get', 'Print the value of a key.', [
    'aulid get users.aulid 1042',
    'aulid get countries.aulid 8.8.8.8 --floor --ipv4',
    'aulid get shop.aulid ada@example.com --index users --by email',
    'aulid get https://example.com/users.aulid 1042',
    'aulid get events.aulid 2025-01-31T09:30:00Z --all --json',
  ])
    .argument('<file>', FILE_OR_URL_HELP)
    .argument('<key>', KEY_HELP)
    .addOption(new Option('--floor', 'the last pair at or below the key').conflicts('ceiling'))
    .option('--ceiling', 'the first pair at or above the key')
    .option('--all', 'every pair of the key, where there are duplicates')
    .addOption(byOption())
    .option('--ipv4', 'print keys as addresses')
    .action((file: string, argument: string, options: GetOptions) =>
      queryIndex(file, options, (index) => get(index, argument, options, terminal)),
    );
}

async function get(
  index: QueriedIndex,
  argument: string,
  options: GetOptions,
  terminal: Terminal,
): Promise<void> {
  const key = parseKeyArgument(argument, index.format.keys);
  const style = { values: index.format.values, ipv4: options.ipv4 };
  const pair = await find(index, key, options);
  if (pair === undefined) {
    const side = options.floor ? ' at or below' : options.ceiling ? ' at or above' : '';
    const message = `Not found: there is no key${side} ${keyText(key, options.ipv4)}.`;
    return terminal.notFound({ found: false, key: keyJson(key, options.ipv4) }, message);
  }
  const [found, value] = pair;
  if (options.all) {
    return printRange(terminal, index, { gte: found, lte: found }, terminal.isJson ? 'jsonl' : 'text', style);
  }
  if (terminal.isJson) return terminal.result({ found: true, ...pairJson(pair, style) }, []);
  if (options.floor || options.ceiling) return printPairs(terminal, [pair], 'text', style);
  if (style.values === 'bytes' && !terminal.isInteractive) return terminal.write(value as Uint8Array);
  return terminal.write(`${valueText(value, style.values)}\n`);
}

async function find(index: QueriedIndex, key: Key, options: GetOptions): Promise<[Key, Value] | undefined> {
  if (options.floor) return index.floor(key);
  if (options.ceiling) return index.ceiling(key);
  const value = await index.get(key);
  // A structured value can be undefined.
  const isFound = value !== undefined || (index.format.values === 'structured' && (await index.has(key)));
  return isFound ? [key, value] : undefined;
}
