import type { AnyRecord } from '@aulid/core';
import { RECORDS, type CurrentLayout } from '../layout/layout.ts';

const MAX_NAMES = 64;
const MAX_NAME_LENGTH = 32;

/**
 * Gives numbers to the field names of a collection's first record, which would else be a third of each record's bytes.
 * They go into the schema of the records, where they are as safe as its types. A schema never changes, so that index,
 * which is still empty, is made anew. Its writes must not be parted.
 */
export function numberFieldNames(current: CurrentLayout, first: AnyRecord): void {
  const { host, name } = current;
  const { fields, index } = current.get().records;
  const { keys, values, tuning } = index.format;
  const names = Object.keys(first)
    .filter(({ length }) => length <= MAX_NAME_LENGTH)
    .slice(0, MAX_NAMES);
  host.dropPart(name, RECORDS);
  host.createPart(name, { suffix: RECORDS, fields: fields.list }, { keys, values, tuning }, names);
}
