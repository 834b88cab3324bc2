import { AulidRouter } from '@aulid/aulid';
import { backendAt } from '@aulid/backends';
import { BTreeRouter } from '@aulid/btree';
import {
  OrderedIndex,
  type Format,
  type Index,
  type KeyType,
  type Options,
  type ValueType,
} from '@aulid/core';
import { checkOptions, cleaningUpOnError, openStore, STORE_RULES, type Backend } from '@aulid/pager';
import { assertAgrees, parseSchema, SCHEMA_RULES, schemaOf } from './format.ts';

/**
 * Opens the index at a path or on a backend, and creates it if it is missing. An existing index needs no
 * options, and refuses any that contradict it; passing `keys` and `values` again gives TypeScript their types.
 */
export function open<K extends KeyType = 'uint64', V extends ValueType = 'uint64'>(
  source: string | URL | Backend,
  options: Options<K, V> = {},
): Index<K, V> {
  checkOptions('open', options, { ...SCHEMA_RULES, ...STORE_RULES });
  const backend = backendAt(source);
  const { pageSize, poolPages, durability, checkpointPages, readOnly, logger } = options;
  let schema = schemaOf(options);
  const store = openStore(backend, {
    ...{ pageSize, poolPages, durability, checkpointPages, readOnly, logger },
    schema: JSON.stringify(schema),
    checkSchema(stored) {
      schema = parseSchema(stored, backend.name);
      assertAgrees(options, schema, backend.name);
    },
  });

  const format = Object.freeze({ ...schema, pageSize: store.pages.pageSize }) as Format<K, V>;
  const { tuning } = format;
  return cleaningUpOnError(
    () =>
      new OrderedIndex(store, format, (context) =>
        tuning === undefined ? new BTreeRouter(context) : new AulidRouter(context, tuning),
      ),
    () => store.close(),
  );
}
