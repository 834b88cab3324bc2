import type { AnyRecord, Collection, RecordReader, StandardSchema, StoredDefinition } from '@aulid/core';
import { AulidError, checkValue, describe, FUNCTION, integerFrom, runSynchronously } from '@aulid/pager';
import { describeCollection, missingParts, partsFor, type Definition } from './layout/definition.ts';
import type { Host } from './layout/host.ts';
import { compareBytes } from './layout/interval.ts';
import { BY, CurrentLayout, EXPIRY, type Layout } from './layout/layout.ts';
import { checkIndexes } from './read/check.ts';
import { Reader } from './read/reader.ts';
import { addParts, loadRecords } from './write/build.ts';
import { deleteRecord, removeExpired, storeRecord } from './write/changes.ts';
import { isNumbered, lastKeyOf, nextKey, noteKey, type NumberKey } from './write/last-key.ts';
import { copyOf, validated, validatedEach } from './write/validate.ts';

const DEFAULT_PURGE_LIMIT = 1000;

/** Opens a collection, and first adds to the file what `definition` has and the file lacks. */
export function openCollection(host: Host, name: string, definition?: Definition): Collection {
  const current = new CurrentLayout(host, name);
  if (definition === undefined) return new OpenCollection(current, undefined);
  const wanted = partsFor(definition);
  const [missing] = host.consistently(() => missingParts(wanted, current.find()));
  if (missing !== undefined && (host.isReadOnly || definition.create === false)) {
    current.get();
    const what = missing.suffix === EXPIRY ? 'expiry' : `index ${describe(missing.suffix.slice(BY.length))}`;
    throw new AulidError('NOT_FOUND', `The collection ${describe(name)} of ${host.fileName} has no ${what}.`);
  }
  // Another process may have added some in the meantime.
  if (missing !== undefined) host.transaction(() => addParts(current, missingParts(wanted, current.find())));
  return new OpenCollection(current, typeof definition.of === 'string' ? undefined : definition.of);
}

class OpenCollection extends Reader implements Collection {
  readonly name: string;
  readonly by: Readonly<Record<string, RecordReader>>;
  readonly #host: Host;
  readonly #current: CurrentLayout;
  readonly #schema: StandardSchema | undefined;

  constructor(current: CurrentLayout, schema: StandardSchema | undefined) {
    super(current);
    this.name = current.name;
    this.#host = current.host;
    this.#current = current;
    this.#schema = schema;
    const readers = Array.from(current.get().indexes.keys(), (name) => [name, new Reader(current, name)]);
    this.by = Object.freeze(Object.setPrototypeOf(Object.fromEntries(readers), null));
  }

  get definition(): StoredDefinition {
    return this.#host.consistently(() => describeCollection(this.#current.get()));
  }

  get lastKey(): NumberKey | undefined {
    const layout = this.#current.get();
    return isNumbered(layout.records.fields.type) ? lastKeyOf(layout) : undefined;
  }

  set lastKey(key: NumberKey | undefined) {
    if (key !== undefined) this.#transaction((layout) => noteKey(layout, key));
  }

  add(input: AnyRecord): NumberKey {
    return this.#host.inTransaction(() => {
      const layout = this.#current.get();
      const key = nextKey(layout);
      const [[field]] = layout.records.fields.list;
      const given = copyOf(input);
      if (Object.hasOwn(given, field) && given[field] !== undefined) {
        throw new AulidError(
          'INVALID_KEY',
          `add chooses the key, and this record has ${describe(field)} already. Leave it out, or use put.`,
        );
      }
      const record = { [field]: key, ...given };
      record[field] = key;
      this.#storeUnder(key, this.#schema === undefined ? record : validated(record, this.#schema));
      return key;
    });
  }

  put(input: AnyRecord): void {
    const record = validated(input, this.#schema);
    this.#host.inTransaction(() => storeRecord(this.#current, record));
  }

  update(key: unknown, change: (record: AnyRecord) => AnyRecord): AnyRecord | undefined {
    checkValue('The change', change, FUNCTION);
    return this.#host.inTransaction(() => {
      const old = this.get(key);
      if (old === undefined) return undefined;
      const changed: unknown = runSynchronously(() => change(old));
      if (changed === undefined)
        throw new AulidError('INVALID_VALUE', 'The change must return the record to store, not undefined.');
      const record = validated(changed, this.#schema);
      this.#storeUnder(key, record);
      return record;
    });
  }

  delete(key: unknown): boolean {
    return this.#host.inTransaction(() => deleteRecord(this.#host, this.#current.get(), key));
  }

  clear(...given: never[]): void {
    if (given.length > 0)
      throw new AulidError('INVALID_OPTION', 'clear takes no arguments, so nothing was deleted.');
    this.#transaction((layout) => {
      if (layout.lastKey !== undefined) noteKey(layout, lastKeyOf(layout));
      for (const { index } of [layout.records, ...layout.secondaries]) index.clear();
    });
  }

  bulkLoad(inputs: Iterable<AnyRecord>): void {
    if (typeof inputs?.[Symbol.iterator] !== 'function')
      throw new AulidError('MISUSE', `bulkLoad takes an iterable of records, not ${describe(inputs)}.`);
    this.#transaction(() => loadRecords(this.#current, validatedEach(inputs, this.#schema)));
  }

  purge(limit = DEFAULT_PURGE_LIMIT): number {
    if (limit !== Infinity) checkValue('The limit', limit, integerFrom(0));
    return this.#transaction((layout) => removeExpired(layout, limit));
  }

  dropIndex(name: string): boolean {
    return this.#transaction(({ indexes }) => {
      if (indexes.has(name)) this.#host.dropPart(this.name, BY + name);
      return indexes.has(name);
    });
  }

  dropExpiry(): boolean {
    return this.#transaction((layout) => {
      if (layout.expiry === undefined) return false;
      removeExpired(layout, Infinity);
      this.#host.dropPart(this.name, EXPIRY);
      return true;
    });
  }

  check(): void {
    const { records, secondaries, lastKey } = this.#host.consistently(() => this.#current.get());
    for (const { index } of [records, ...secondaries]) index.check();
    lastKey?.check();
    checkIndexes(this.#current);
  }

  #transaction<T>(action: (layout: Layout) => T): T {
    return this.#host.transaction(() => action(this.#current.get()));
  }

  #storeUnder(key: unknown, record: AnyRecord): void {
    const { records } = this.#current.get();
    const own = records.keyOf(record);
    if (own !== key && compareBytes(records.positionOf(record), records.fields.encode(key)) !== 0) {
      throw new AulidError(
        'INVALID_KEY',
        `The key of a record cannot change from ${describe(key)} to ${describe(own)}. Delete it, and put another.`,
      );
    }
    storeRecord(this.#current, record);
  }
}
