import type { AnyRecord } from '@aulid/core';
import { AulidError, describe, hasCode } from '@aulid/pager';
import { Fields } from '../layout/fields.ts';
import type { Host, PartSchema } from '../layout/host.ts';
import { compareBytes } from '../layout/interval.ts';
import { EXPIRY, LAST_KEY, RECORDS, type CurrentLayout, type Layout } from '../layout/layout.ts';
import { SecondaryOrder } from '../layout/order.ts';
import { conflict, removeExpired } from './changes.ts';
import { EntrySorter, type Entry } from './entry-sorter.ts';
import { numberFieldNames } from './field-names.ts';
import { isNumbered } from './last-key.ts';

/** The part that holds sorted runs. It is gone before its transaction commits. */
const SCRATCH = '/sort';

/** Creates parts, and builds the indexes among them. Runs as a transaction, and takes the parts in their usual order. */
export function addParts(current: CurrentLayout, parts: PartSchema[]): void {
  const { host, name } = current;
  for (const part of parts) {
    if (part.suffix === RECORDS) {
      host.createPart(name, part, { keys: new Fields(part.fields ?? []).type, values: 'structured' });
      addLastKey(current);
      continue;
    }
    // An expired record holds no unique key, and need not suit a new index.
    if (part.suffix !== EXPIRY) removeExpired(current.get(), Infinity);
    host.createPart(name, part, SecondaryOrder.optionsFor(current.get().records.fields.list));
    const layout = current.get();
    buildIndex(
      host,
      layout,
      layout.secondaries.find(({ suffix }) => suffix === part.suffix) as SecondaryOrder,
    );
  }
}

export function addLastKey(current: CurrentLayout): void {
  const { records, lastKey } = current.get();
  const { type } = records.fields;
  if (isNumbered(type) && lastKey === undefined)
    current.host.createPart(current.name, { suffix: LAST_KEY }, { keys: 'uint64', values: type });
}

/** Fills an empty collection and its indexes, within a transaction. */
export function loadRecords(current: CurrentLayout, records: Generator<AnyRecord, void>): void {
  removeExpired(current.get(), Infinity);
  if (current.get().records.index.size > 0) {
    const problem = `bulkLoad needs an empty collection, and ${describe(current.name)} has records`;
    throw new AulidError('MISUSE', `${problem}. Put the new ones in a transaction.`);
  }
  const first = records.next().value;
  const {
    names,
    records: { index },
  } = current.get();
  // The caller's generator has just run, and may have put records itself.
  if (first && names === undefined && index.size === 0) numberFieldNames(current, first);
  const layout = current.get();
  let previous: Uint8Array | undefined;
  function* pairs(): Generator<[never, never]> {
    for (let record = first; record; record = records.next().value) {
      // This refuses an end that is no date.
      layout.expiry?.positionOf(record);
      if (!layout.isLive(record)) continue;
      const position = layout.records.positionOf(record);
      if (previous !== undefined && compareBytes(previous, position) >= 0)
        throw unsorted(layout, previous, position);
      previous = position;
      yield [layout.records.keyOf(record), record as never];
    }
  }
  try {
    layout.records.index.bulkLoad(pairs());
  } finally {
    records.return();
  }
  for (const order of layout.secondaries) buildIndex(current.host, layout, order);
}

function unsorted({ records }: Layout, ...positions: Uint8Array[]): AulidError {
  const [first, second] = positions.map((position) => describe(records.fields.decode(position)));
  return new AulidError(
    'UNSORTED_INPUT',
    `bulkLoad needs records in the order of their keys, with no key twice, and ${second} follows ${first}.`,
  );
}

/** Fills an empty index from the records, within a transaction. */
export function buildIndex(host: Host, layout: Layout, order: SecondaryOrder): void {
  const { index, fields } = layout.records;
  if (index.size === 0) return;
  let hasScratch = false;
  const sorter = new EntrySorter(() => {
    hasScratch = true;
    return host.createPart(layout.name, { suffix: SCRATCH }, { keys: 'uint64', values: 'bytes' });
  });
  for (const [key, record] of index.range()) {
    const position = positionIn(order, layout, key, record as AnyRecord);
    if (position !== undefined) sorter.add(position, fields.encode(key));
  }
  order.index.bulkLoad(pairsOf(sorter.sorted(), layout, order));
  if (hasScratch) host.dropPart(layout.name, SCRATCH);
}

function positionIn(
  order: SecondaryOrder,
  layout: Layout,
  key: unknown,
  record: AnyRecord,
): Uint8Array | undefined {
  try {
    return order.positionOf(record);
  } catch (error) {
    if (!hasCode(error, 'INVALID_KEY') && !hasCode(error, 'LIMIT_EXCEEDED')) throw error;
    const what = `The record ${describe(key)} does not suit ${layout.nameOf(order)}`;
    throw new AulidError(error.code, `${what}. ${error.message}`);
  }
}

function* pairsOf(
  entries: Iterable<Entry>,
  layout: Layout,
  order: SecondaryOrder,
): Generator<[Uint8Array, never]> {
  const { fields } = layout.records;
  let previous: Entry | undefined;
  for (const entry of entries) {
    const [position, key] = entry;
    if (order.isUnique && previous !== undefined && compareBytes(previous[0], position) === 0)
      throw conflict(layout, order, position, [fields.decode(previous[1]), fields.decode(key)]);
    yield [position, order.valueFor(fields.decode(key))];
    previous = entry;
  }
}
