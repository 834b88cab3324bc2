// A write has two stages. The first only reads, and makes every check that can refuse it. The second changes the
// records and their indexes, indivisibly. So a refusal has nothing to undo, and a write needs no savepoint.
import { EncodedValue, type AnyRecord } from '@aulid/core';
import { AulidError, describe } from '@aulid/pager';
import { encodeStructured } from '@aulid/structured';
import type { Host } from '../layout/host.ts';
import { compareBytes } from '../layout/interval.ts';
import type { CurrentLayout, Layout } from '../layout/layout.ts';
import type { SecondaryOrder } from '../layout/order.ts';
import { numberFieldNames } from './field-names.ts';
import { beforeRemoving, noteKey, type NumberKey } from './last-key.ts';

/** Each write removes up to this many expired records, so they go faster than they can come. */
const RECLAIMED_PER_WRITE = 8;

/** Runs within a transaction. */
export function storeRecord(current: CurrentLayout, record: AnyRecord): void {
  // First, as it can run the caller's getters.
  const { names } = current.get();
  const value = new EncodedValue(encodeStructured(record, names));
  const layout = current.get();
  if (layout.names !== names) return storeRecord(current, record);
  const { records, secondaries } = layout;
  const key = records.keyOf(record);
  const old = storedUnder(layout, key, record);
  const targets = secondaries.map((order) => order.positionOf(record));
  if (!layout.isLive(record)) return storeExpired(current.host, layout, key, old);
  if (names === undefined && records.index.size === 0) return storeFirst(current, record);
  const moves: { order: SecondaryOrder; from: Uint8Array | undefined; to: Uint8Array | undefined }[] = [];
  const expiredHolders: unknown[] = [];
  for (const [number, order] of secondaries.entries()) {
    const from = old && order.positionOf(old);
    const to = targets[number];
    if (from === to || (from && to && compareBytes(from, to) === 0)) continue;
    moves.push({ order, from, to });
    const holder = to && order.isUnique ? order.index.get(to) : undefined;
    if (holder === undefined) continue;
    if (layout.isLive(layout.storedFor(order, holder)))
      throw conflict(layout, order, to as Uint8Array, [order.keyIn(holder), key]);
    expiredHolders.push(order.keyIn(holder));
  }
  current.host.indivisibly(() => {
    for (const holder of expiredHolders) remove(layout, holder, layout.stored(holder));
    records.index.put(key, value as never);
    for (const { order, from, to } of moves) {
      if (from !== undefined) order.index.delete(from);
      if (to !== undefined) order.index.put(to, order.valueFor(key));
    }
    removeExpired(layout, RECLAIMED_PER_WRITE);
  });
}

/** Runs within a transaction. Returns whether there was such a record that had not expired. */
export function deleteRecord(host: Host, layout: Layout, key: unknown): boolean {
  const record = layout.stored(key);
  if (record === undefined) return false;
  const wasLive = layout.isLive(record);
  host.indivisibly(() => {
    remove(layout, key, record);
    removeExpired(layout, RECLAIMED_PER_WRITE);
  });
  return wasLive;
}

/** Must not be parted: it runs `indivisibly`, or as a transaction of its own. Returns how many it removed. */
export function removeExpired(layout: Layout, limit: number): number {
  const { expiry } = layout;
  if (expiry === undefined) return 0;
  let count = 0;
  for (const [, value] of expiry.index.range({ ...layout.expiredScan(expiry), limit })) {
    remove(layout, expiry.keyIn(value), layout.storedFor(expiry, value));
    count++;
  }
  return count;
}

export function conflict(
  layout: Layout,
  order: SecondaryOrder,
  position: Uint8Array,
  keys: unknown[],
): AulidError {
  const [first, second] = keys.map(describe);
  return new AulidError(
    'CONFLICT',
    `The records ${first} and ${second} cannot both have ${describe(order.fields.decode(position))}: ` +
      `${layout.nameOf(order)} is unique.`,
  );
}

function storeFirst(current: CurrentLayout, record: AnyRecord): void {
  current.host.indivisibly(() => {
    numberFieldNames(current, record);
    storeRecord(current, record);
  });
}

/** Such a record would be removed at once. It takes the place of the old one, and uses up its key. */
function storeExpired(host: Host, layout: Layout, key: unknown, old: AnyRecord | undefined): void {
  host.indivisibly(() => {
    remove(layout, key, old);
    if (layout.lastKey !== undefined) noteKey(layout, key as NumberKey);
  });
}

/** The lookup also checks the key, and encoding it gives an error that names the field. */
function storedUnder(layout: Layout, key: unknown, record: AnyRecord): AnyRecord | undefined {
  try {
    return layout.stored(key);
  } catch (error) {
    layout.records.positionOf(record);
    throw error;
  }
}

function remove(layout: Layout, key: unknown, record: AnyRecord | undefined): void {
  if (record === undefined) return;
  beforeRemoving(layout, key);
  for (const order of layout.secondaries) {
    const position = order.positionOf(record);
    if (position !== undefined) order.index.delete(position);
  }
  layout.records.index.delete(key as never);
}
