/** The arguments and options that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { INPUT_FORMATS } from '../input/source.ts';
import { type KeyNotation, SCALAR_NOTATIONS } from '../parse/keys.ts';
import { VALUE_TYPES } from '../parse/values.ts';

export const KEY_HELP = 'the key; bytes are hexadecimal, and a tuple is a,b or a JSON array';

const KEY_TYPES = `${SCALAR_NOTATIONS.join(', ')}, or TYPE,TYPE for a tuple`;

const NAMED_DELIMITERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

/** Adds a command whose help ends in examples. */
export function defineFileCommand(
  program: Command,
  name: string,
  description: string,
  examples: string[],
): Command {
  const lines = examples.map((example) => `  ${example}`).join('\n');
  return program.command(name).description(description).addHelpText('after', `\nExamples:\n${lines}`);
}

/** The same for a command that takes --index. */
export function defineCommand(...definition: Parameters<typeof defineFileCommand>): Command {
  return defineFileCommand(...definition).option(
    '--index <name>',
    'which index or collection of the file (default: main)',
  );
}

/** For the commands that read a collection. */
export function byOption(): Option {
  return new Option('--by <name>', 'go by this secondary index of the collection');
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 0 or more.');
}

/** For the commands that write. */
export function lockTimeoutOption(): Option {
  return new Option(
    '--lock-timeout <ms>',
    'how many milliseconds to wait for another writer (default: 0, or 5000 beside shared ones)',
  ).argParser(wholeNumber);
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

function fileVersion(text: string): number {
  if (text === '1' || text === '2') return Number(text);
  throw new InvalidArgumentError('It must be 1 or 2.');
}

/** A tuple within a tuple, or of one element, is written as a JSON array. */
export function keyType(text: string): KeyNotation {
  const isType = (type: unknown): type is KeyNotation =>
    Array.isArray(type)
      ? type.length > 0 && type.every(isType)
      : SCALAR_NOTATIONS.some((name) => name === type);
  try {
    const type: unknown = text.startsWith('[')
      ? JSON.parse(text)
      : text.includes(',')
        ? text.split(/\s*,\s*/)
        : text;
    if (isType(type)) return type;
  } catch {
    // Text that is not JSON is refused below, as any unknown type is.
  }
  throw new InvalidArgumentError(`It must be ${KEY_TYPES}.`);
}

function delimiter(text: string): string {
  const character = NAMED_DELIMITERS.get(text) ?? text;
  if (/^[^"\r\n]$/.test(character)) return character;
  throw new InvalidArgumentError('It must be one character other than a quote, or "tab" or "space".');
}

export function tuningOption(subject: string): Option {
  const help = `${subject}: with one-read, a lookup reads one page, for a few bytes of memory a leaf`;
  return choice('--tuning <name>', help, ['default', 'one-read', 'paper']);
}

/** The options that `compare` shares with the commands that create an index. */
export function addTypeOptions(command: Command): Command {
  return command
    .optionsGroup('The index:')
    .option('--keys <type>', `the type of the keys, if not inferred: ${KEY_TYPES}`, keyType)
    .addOption(choice('--values <type>', 'the type of the values, if not inferred', VALUE_TYPES))
    .addOption(tuningOption("AULID's settings"))
    .option('--page-size <bytes>', 'the size of a page (default: 4096)', pageSize)
    .option(
      '--file-version <number>',
      'the version of a new file: 1, which the first release reads, or 2 (default: 2)',
      fileVersion,
    );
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
      "the key's column, by name or by number from 1; DATE+TIME joins two, and A,B makes a tuple (default: 1)",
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
