/** The arguments and options that several commands share. */
import type { Bounds, KeyType } from 'aulid';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { locate } from '../errors.ts';
import { INPUT_FORMATS } from '../input/source.ts';
import { type Key, SCALAR_NOTATIONS } from '../parse/keys.ts';
import { parseKeyArgument } from '../parse/notation.ts';
import { VALUE_TYPES } from '../parse/values.ts';

export const KEY_HELP = 'a number, a date or an IPv4 address';

const NAMED_DELIMITERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

/** Adds a command whose help ends in examples. */
export function defineCommand(
  program: Command,
  name: string,
  description: string,
  examples: string[],
): Command {
  const lines = examples.map((example) => `  ${example}`).join('\n');
  return program.command(name).description(description).addHelpText('after', `\nExamples:\n${lines}`);
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 0 or more.');
}

export function fillOption(usual: number): Option {
  return new Option(
    '--fill <share>',
    `how full to make each leaf page, up to 1 (default: ${usual})`,
  ).argParser((text) => {
    if (Number(text) > 0 && Number(text) <= 1) return Number(text);
    throw new InvalidArgumentError('It must be above 0 and at most 1.');
  });
}

function pageSize(text: string): number {
  const bytes = wholeNumber(text);
  if (bytes >= 512 && bytes <= 65_536 && Number.isInteger(Math.log2(bytes))) return bytes;
  throw new InvalidArgumentError('It must be a power of two from 512 to 65536.');
}

function delimiter(text: string): string {
  const character = NAMED_DELIMITERS.get(text) ?? text;
  if (/^[^"\r\n]$/.test(character)) return character;
  throw new InvalidArgumentError('It must be one character other than a quote, or "tab" or "space".');
}

/** The options that `compare` shares with the commands that create an index. */
export function addTypeOptions(command: Command): Command {
  return command
    .optionsGroup('The index:')
    .addOption(choice('--keys <type>', 'the type of the keys, if not inferred', SCALAR_NOTATIONS.slice(0, 5)))
    .addOption(choice('--values <type>', 'the type of the values, if not inferred', VALUE_TYPES))
    .addOption(
      choice('--tuning <name>', "AULID's settings: the default ones, or those of the paper", [
        'default',
        'paper',
      ]),
    )
    .option('--page-size <bytes>', 'the size of a page (default: 4096)', pageSize);
}

export function addFormatOptions(command: Command): Command {
  return addTypeOptions(command)
    .addOption(choice('--structure <name>', 'a learned index (the default) or a B+-tree', ['aulid', 'btree']))
    .option('--duplicates', 'let a key have several values');
}

export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup('The input:')
    .option(
      '--key <column>',
      "the key's column, by name or by number from 1; DATE+TIME joins two (default: 1)",
    )
    .option('--value <column>', "the value's column (default: the whole record)")
    .addOption(new Option('--offsets', "store each record's byte offset as its value").conflicts('value'))
    .addOption(new Option('--hex', 'the values are bytes, written in hexadecimal').conflicts('offsets'))
    .option('--skip-invalid', 'leave out rows that are no valid records, and report them')
    .option('--temp-dir <directory>', 'where to keep temporary files while sorting')
    .optionsGroup('When the input is misread:')
    .addOption(choice('--format <name>', 'the format of the input', INPUT_FORMATS))
    .option('--encoding <name>', 'the text encoding, such as windows-1251')
    .option('--delimiter <character>', 'the field separator: one character, "tab" or "space"', delimiter)
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--row-names', 'the header lacks a name for the first column')
    .option('--comments', 'every line that starts with # is a comment')
    .option('--no-comments', 'no line is a comment')
    .option('--skip <lines>', 'leave out this many lines at the top', wholeNumber)
    .option('--quotes', 'quotes enclose fields')
    .option('--no-quotes', 'quotes are ordinary characters')
    .option('--ragged', 'rows may differ in their number of fields')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .option(
      '--date-format <name>',
      'dmy, mdy, unix, unix-ms, unix-us, unix-ns, excel, or a pattern such as M/d/yy',
    )
    .option('--truncate', 'cut times to whole milliseconds');
}

export interface BoundOptions {
  from?: string;
  to?: string;
  after?: string;
  before?: string;
}

export function addBoundOptions(command: Command): Command {
  return command
    .option('--from <key>', 'keys from this one on')
    .option('--to <key>', 'keys up to and including this one')
    .option('--after <key>', 'keys above this one')
    .option('--before <key>', 'keys below this one');
}

export function parseBounds(options: BoundOptions, type: KeyType): Bounds<KeyType> {
  function bound(name: keyof BoundOptions): Key | undefined {
    const text = options[name];
    try {
      return text === undefined ? undefined : parseKeyArgument(text, type);
    } catch (error) {
      throw locate(`--${name}`, error);
    }
  }
  return { gte: bound('from'), lte: bound('to'), gt: bound('after'), lt: bound('before') };
}
