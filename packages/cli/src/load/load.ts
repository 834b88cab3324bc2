import { dirname } from 'node:path';
import type { Format, Options } from 'aulid';
import { InputError, codeOf, messageOf } from '../errors.ts';
import type { InputOptions } from '../input/source.ts';
import type { Terminal } from '../output/terminal.ts';
import { storedType } from '../parse/keys.ts';
import { ExternalSort } from '../sort/external-sort.ts';
import { type AnyIndex, isVacant, withIndex } from '../storage/index-file.ts';
import { publish, refuseOrphanedLog } from '../storage/publish.ts';
import { ScratchBackend } from '../storage/scratch-backend.ts';
import { type MergeOptions, merge } from './merge.ts';
import { type Staged, stage } from './stage.ts';

/** The options that shape a new index. One that contradicts an existing index is an error. */
export interface FormatOptions extends Pick<InputOptions, 'keys' | 'values'> {
  structure?: Format['structure'];
  tuning?: 'default' | 'paper';
  duplicates?: boolean;
  pageSize?: number;
}

export interface LoadOptions extends InputOptions, FormatOptions, MergeOptions {
  tempDir?: string;
}

export interface Loaded {
  created: boolean;
  records: number;
  /** The pairs that the index gained. The other records repeated a key. */
  added: number;
  invalid: Staged['invalid'];
  pairs: number;
  format: Format;
  input: Staged['description'];
}

export function libraryOptions({
  structure,
  tuning,
  keys,
  values,
  duplicates,
  pageSize,
}: FormatOptions): Options {
  return { structure, tuning, keys: keys && storedType(keys), values, duplicates, pageSize };
}

/** Loads an input into the index at `path`, which is created if need be. A failure changes nothing. */
export function load(path: string, input: string, options: LoadOptions, terminal: Terminal): Promise<Loaded> {
  return (isVacant(path) ? create : extend)(path, input, options, terminal);
}

/** The index is built without a name, so neither an error nor a signal can leave a part of it behind. */
async function create(
  path: string,
  input: string,
  options: LoadOptions,
  terminal: Terminal,
): Promise<Loaded> {
  const scratch = new ScratchBackend(path, dirname(path));
  try {
    refuseOrphanedLog(path);
    const loaded = await withSort(path, options, async (sort) => {
      const staged = await stage(input, options, sort, terminal);
      if (staged.records === 0 && staged.description.encoding !== undefined && options.keys === undefined) {
        throw new InputError(
          'The input holds no records. To create an empty index, give --keys and --values.',
        );
      }
      const format = { ...libraryOptions(options), keys: staged.keys, values: staged.values };
      return withIndex(scratch, { ...format, durability: 'off' }, (index) =>
        add(staged, index, options, terminal),
      );
    });
    await publish(scratch.data, path, terminal.progress.step('Saving ', scratch.data.length()));
    return { created: true, ...loaded };
  } finally {
    scratch.close();
  }
}

/** The index is opened twice: to fail early, and not to hold its lock while the input is read. */
async function extend(
  path: string,
  input: string,
  options: LoadOptions,
  terminal: Terminal,
): Promise<Loaded> {
  const format = await withIndex(path, libraryOptions(options), (index) => index.format).catch(
    (error: unknown) => {
      if (codeOf(error) !== 'NOT_AN_INDEX') throw error;
      throw new InputError(`${messageOf(error)} The index comes first: aulid load FILE INPUT.`);
    },
  );
  if (format.duplicates && options.keep !== undefined) {
    throw new InputError(`--keep does not apply to ${path}, which holds duplicates.`);
  }
  return withSort(path, options, async (sort) => {
    const types = { keys: options.keys ?? format.keys, values: format.values };
    const staged = await stage(input, { ...options, ...types }, sort, terminal);
    return {
      created: false,
      ...(await withIndex(path, format, (index) => add(staged, index, options, terminal))),
    };
  });
}

async function withSort<Result>(
  path: string,
  { tempDir }: LoadOptions,
  action: (sort: ExternalSort) => Promise<Result>,
): Promise<Result> {
  // The system's temporary directory is often held in memory, which is what a sort on disk must spare.
  const sort = new ExternalSort(tempDir ?? dirname(path));
  try {
    return await action(sort);
  } finally {
    sort.close();
  }
}

function add(
  staged: Staged,
  index: AnyIndex,
  options: MergeOptions,
  terminal: Terminal,
): Omit<Loaded, 'created'> {
  const { records, invalid, description } = staged;
  const before = index.size;
  merge(staged, index, options, terminal.progress.step('Writing', records));
  return {
    records,
    invalid,
    added: index.size - before,
    pairs: index.size,
    format: index.format,
    input: description,
  };
}
