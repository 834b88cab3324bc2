import type { AnyKeyType, Bounds, Collection } from 'aulid';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { plural } from '../output/figures.ts';
import type { Terminal } from '../output/terminal.ts';
import { parseKeyArgument } from '../parse/notation.ts';
import { parseValue } from '../parse/values.ts';
import { type LockWait, changeIndex, isCollection } from '../storage/index-file.ts';
import { RecordOrder } from '../storage/record-order.ts';
import { type BoundOptions, addBoundOptions, hasBounds, parseBounds } from './bounds.ts';
import { KEY_HELP, defineCommand, lockTimeoutOption } from './options.ts';

export function addDelete(program: Command, terminal: Terminal): void {
  const command = defineCommand(program, 'delete', 'Remove the pairs of a key, or of a range of keys.', [
    'aulid delete users.aulid 1042',
    'aulid delete tags.aulid 1042 urgent',
    'aulid delete events.aulid --before 2025-01-01',
  ])
    .argument('<file>', 'the database file')
    .argument('[key]', KEY_HELP)
    .argument('[value]', 'remove only the first pair with this value')
    .addOption(lockTimeoutOption());

  addBoundOptions(command).action(
    async (
      file: string,
      key: string | undefined,
      value: string | undefined,
      bounds: BoundOptions & LockWait,
    ) => {
      if (hasBounds(bounds) === (key !== undefined)) {
        throw new InputError(
          'Give either a key, or a range with --from, --to, --after, --before or --prefix.',
        );
      }
      if (bounds.prefix === '') throw emptyBound('prefix');
      const result = await changeIndex(file, bounds, (index) => {
        if (isCollection(index)) return deleteRecords(index, key, value, bounds);
        const { keys, values } = index.format;
        const before = index.size;
        if (key === undefined) index.deleteRange(refusingEmpty(parseBounds(bounds, keys)));
        else if (value === undefined) index.delete(parseKeyArgument(key, keys));
        else index.delete(parseKeyArgument(key, keys), parseValue(value, values));
        return { deleted: before - index.size, pairs: index.size };
      });
      // An empty range is no failure: a retention job often finds nothing to remove.
      if (result.deleted === 0 && key !== undefined)
        await terminal.notFound(result, 'Not found: nothing was deleted.');
      else await terminal.result(result, [`Deleted ${plural(result.deleted, 'pair')}.`]);
    },
  );
}

function deleteRecords(
  collection: Collection,
  key: string | undefined,
  value: string | undefined,
  options: BoundOptions,
): { deleted: number; pairs: number } {
  if (value !== undefined) throw new InputError('A record is deleted by its key alone.');
  const order = new RecordOrder(collection);
  const { keys } = order.format;
  const records =
    key === undefined
      ? collection.range(refusingEmpty(parseBounds(options, keys)) as never)
      : collection.getAll(parseKeyArgument(key, keys) as never);
  let deleted = 0;
  for (const record of records) deleted += Number(collection.delete(order.keyOf(record) as never));
  return { deleted, pairs: collection.count() };
}

/** An unset variable in a script must not empty the index. */
function refusingEmpty(bounds: Bounds<AnyKeyType>): Bounds<AnyKeyType> {
  const isEmpty = (key: unknown): boolean => (key as ArrayLike<unknown> | undefined)?.length === 0;
  const isLeast = (key: unknown): boolean => (Array.isArray(key) ? key.every(isLeast) : isEmpty(key));
  if (isEmpty(bounds.prefix)) throw emptyBound('prefix');
  if (isLeast(bounds.gte)) throw emptyBound('from');
  if (isLeast(bounds.gt)) throw emptyBound('after');
  if (Array.isArray(bounds.lte) && isEmpty(bounds.lte)) throw emptyBound('to');
  return bounds;
}

function emptyBound(name: string): InputError {
  return new InputError(`--${name} is empty, which would remove every pair.`);
}
