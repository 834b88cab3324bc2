import { dirname } from 'node:path';
import { InputError, codeOf, messageOf } from '../errors.ts';
import type { InputOptions } from '../input/source.ts';
import type { Terminal } from '../output/terminal.ts';
import { storedType } from '../parse/keys.ts';
import { ExternalSort } from '../sort/external-sort.ts';
import { type AnyFormat, type Target, existingFormat, isVacant, writeIndex } from '../storage/index-file.ts';
import { publish, refuseOrphanedLog } from '../storage/publish.ts';
import { ScratchBackend } from '../storage/scratch-backend.ts';
import { type MergeOptions, merge } from './merge.ts';
import { type Staged, stage } from './stage.ts';

/** The options that shape a new index. One that contradicts an existing index is an error. */
export interface FormatOptions
  extends
    Pick<InputOptions, 'keys' | 'values'>,
    Pick<
      Target,
      'index' | 'structure' | 'tuning' | 'duplicates' | 'pageSize' | 'fileVersion' | 'lockTimeout'
    > {}

export interface LoadOptions extends InputOptions, FormatOptions, MergeOptions {
  tempDir?: string;
}

export interface Loaded {
  created: boolean;
  records: number;
  /** The pairs that the index gained. The other records repeated a key. */
  added: number;
  invalid: Staged['invalid'];
  comments: number;
  pairs: number;
  format: AnyFormat;
  input: Staged['description'];
}

export function targetOf(options: FormatOptions): Target {
  const { index, structure, tuning, keys, values, duplicates, pageSize, fileVersion, lockTimeout } = options;
  return {
    index,
    structure,
    tuning,
    keys: keys && storedType(keys),
    values,
    duplicates,
    pageSize,
    fileVersion,
    lockTimeout,
  };
}

/**
 * Loads an input into an index of the file at `path`. Either is created if need be, and a failure changes nothing.
 * An existing file is opened twice: to fail early, and not to hold its lock while the input is read.
 */
export async function load(
  path: string,
  input: string,
  options: LoadOptions,
  terminal: Terminal,
): Promise<Loaded> {
  // A new file is built without a name, so neither an error nor a signal can leave a part of it behind.
  const scratch = isVacant(path) ? new ScratchBackend(path, dirname(path)) : undefined;
  try {
    if (scratch !== undefined) refuseOrphanedLog(path);
    const existing = await existingFormat(path, targetOf(options)).catch((error: unknown) => {
      if (codeOf(error) !== 'NOT_AN_INDEX') throw error;
      throw new InputError(`${messageOf(error)} The index comes first: aulid load FILE INPUT.`);
    });
    if (existing?.duplicates && options.keep !== undefined) {
      throw new InputError(`--keep does not apply to ${path}, which holds duplicates.`);
    }
    const types = existing && { keys: options.keys ?? existing.keys, values: existing.values };
    const loaded = await withStaged(path, input, { ...options, ...types }, terminal, (staged) => {
      const { records, invalid, comments, description, keys, values } = staged;
      const target: Target = { ...targetOf(options), keys, values, durability: scratch && 'off' };
      return writeIndex(scratch ?? path, target, (index) => {
        const before = index.size;
        merge(staged, index, options, terminal.progress.step('Writing', records));
        return {
          records,
          invalid,
          comments,
          added: index.size - before,
          pairs: index.size,
          format: index.format,
          input: description,
        };
      });
    });
    if (scratch !== undefined)
      await publish(scratch.data, path, terminal.progress.step('Saving ', scratch.data.length()));
    return { created: existing === undefined, ...loaded };
  } finally {
    scratch?.close();
  }
}

async function withStaged<Result>(
  path: string,
  input: string,
  options: LoadOptions,
  terminal: Terminal,
  action: (staged: Staged) => Promise<Result>,
): Promise<Result> {
  // The system's temporary directory is often held in memory, which is what a sort on disk must spare.
  const sort = new ExternalSort(options.tempDir ?? dirname(path));
  try {
    const staged = await stage(input, options, sort, terminal);
    const isText = staged.description.encoding !== undefined;
    if (staged.records === 0 && isText && options.keys === undefined) {
      throw new InputError('The input holds no records. To create an empty index, give --keys and --values.');
    }
    return await action(staged);
  } finally {
    sort.close();
  }
}
