import type { AnyRecord } from '@aulid/core';
import { damaged, describe, hasCode } from '@aulid/pager';
import { compareBytes } from '../layout/interval.ts';
import type { CurrentLayout, Layout } from '../layout/layout.ts';
import type { Order } from '../layout/order.ts';

/** Verifies that each index has an entry for every record that belongs in it, and no others. */
export function checkIndexes(current: CurrentLayout): void {
  current.host.consistently(() => {
    const layout = current.find();
    // Another process may have dropped it.
    if (layout === undefined) return;
    const { records, secondaries } = layout;
    const expected = secondaries.map(() => 0);
    const isKeyOf = (key: unknown, position: Uint8Array | undefined): boolean =>
      position !== undefined && compareBytes(records.fields.encode(key), position) === 0;
    for (const [key, record] of records.index.range()) {
      const own = positionIn(records, layout, key, record);
      if (!isKeyOf(key, own))
        throw damaged(`${nameOf(layout, key)} holds another key than it is stored under`);
      for (const [number, order] of secondaries.entries()) {
        const position = positionIn(order, layout, key, record);
        if (position === undefined) continue;
        const value = order.index.get(position);
        if (value === undefined || !isKeyOf(order.keyIn(value), own))
          throw damaged(`${layout.nameOf(order)} lacks the record ${describe(key)}`);
        expected[number]++;
      }
    }
    for (const [number, order] of secondaries.entries()) {
      const { size } = order.index;
      if (size !== expected[number])
        throw damaged(`${layout.nameOf(order)} has ${size} entries for ${expected[number]} records`);
    }
  });
}

function positionIn(order: Order, layout: Layout, key: unknown, record: unknown): Uint8Array | undefined {
  try {
    return order.positionOf(Object(record) as AnyRecord);
  } catch (error) {
    if (!hasCode(error, 'INVALID_KEY') && !hasCode(error, 'LIMIT_EXCEEDED')) throw error;
    throw damaged(`${nameOf(layout, key)} does not suit its definition (${error.message})`);
  }
}

function nameOf(layout: Layout, key: unknown): string {
  return `the record ${describe(key)} of ${describe(layout.name)}`;
}
