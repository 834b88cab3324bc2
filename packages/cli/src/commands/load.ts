import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { type LoadOptions, load } from '../load/load.ts';
import { formatBytes, plural } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { typeText } from '../parse/keys.ts';
import { fileBytes } from '../storage/index-file.ts';
import {
  addFormatOptions,
  addInputOptions,
  choice,
  defineCommand,
  fillOption,
  lockTimeoutOption,
} from './options.ts';

export function addLoad(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'load', 'Load a file of records into a new or existing index.', [
    'aulid load users.aulid users.csv --key id',
    'aulid load prices.aulid prices.tsv.gz --key date --value close',
    'aulid load events.aulid events.jsonl --key user.id --offsets --duplicates',
    'aulid load shop.aulid users.csv --index by-email --key email --keys string --value id',
    'aulid load plant.aulid readings.csv --key sensor,time --keys string,date --value level',
    'aulid load books.aulid books_200M_uint64',
    'seq 1000000 | aulid load numbers.aulid -',
  ])
    .argument('<file>', 'the database file')
    .argument(
      '[input]',
      'a table, JSON, one key a line or a SOSD key file, gzipped or not; - for standard input',
    )
    .addOption(lockTimeoutOption());

  addFormatOptions(command)
    .addOption(
      choice('--keep <which>', 'which value to keep when a key repeats', ['first', 'last']).conflicts(
        'duplicates',
      ),
    )
    .addOption(fillOption(0.9));

  addInputOptions(command).action(async (file: string, input: string | undefined, options: LoadOptions) => {
    if (input === undefined && terminal.stdin.isTTY) {
      throw new InputError('Name the input as well: aulid load FILE INPUT.');
    }
    const loaded = await load(file, input ?? '-', options, terminal);
    const { created, records, added, invalid, comments, pairs, format, input: source } = loaded;
    const { structure, keys, values } = format;
    const repeats = records - added;
    const bytes = fileBytes(file);
    await terminal.result(
      {
        file,
        created,
        records,
        added,
        repeats,
        invalid,
        comments,
        pairs,
        fileBytes: bytes,
        fileVersion: format.fileVersion,
        structure,
        keys,
        values,
        input: source,
      },
      [
        `Loaded ${plural(records, 'record')} into ${options.index === undefined ? file : `the index ${options.index} of ${file}`}, which holds ${plural(pairs, 'pair')} ` +
          `(${typeText(keys)} keys, ${values} values) in ${formatBytes(bytes)}.`,
        ...(repeats > 0
          ? [`${plural(repeats, 'record')} repeated a key; the ${options.keep} value was kept.`]
          : []),
      ],
    );
  });
}
