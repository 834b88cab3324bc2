import type { DatabaseOptions, Index, AnyKeyType, Options, AnyValueType } from '@aulid/core';
import {
  afterCreation,
  AulidError,
  checkOptions,
  cleaningUpOnError,
  openReadOnlyStore,
  openStore,
  STORE_RULES,
  type Backend,
  type StoreOptions,
} from '@aulid/pager';
import { MAIN } from './catalog/catalog.ts';
import { DATABASE_SCHEMA } from './catalog/named-indexes.ts';
import { OpenDatabase, type BackUp } from './handles/database.ts';
import { MainIndex } from './handles/main-index.ts';
import { backUp } from './maintenance/backup.ts';
import type { StartCopy } from './maintenance/copy-database.ts';
import {
  assertAgrees,
  parseSchema,
  SCHEMA_RULES,
  schemaOf,
  suitsVersion1,
  type Schema,
} from './schema/schema.ts';

const DATABASE_RULES = Object.fromEntries(
  Object.entries(STORE_RULES).filter(([name]) => name !== 'fileVersion'),
);

const refusePath: StartCopy = () => {
  throw new AulidError('INVALID_OPTION', 'There are no paths on this platform.');
};

/** Opens the database on a backend, and creates it if it is missing. */
export function openDatabase(
  backend: Backend,
  options: DatabaseOptions = {},
  startCopy?: StartCopy,
): OpenDatabase {
  checkOptions('openDatabase', options, DATABASE_RULES);
  return openFile(
    backend,
    { ...storeOptionsIn(options), fileVersion: 2, schema: DATABASE_SCHEMA },
    startCopy,
  );
}

/** Opens the one index on a backend, and creates it if it is missing. */
export function open<const K extends AnyKeyType = 'uint64', V extends AnyValueType = 'uint64'>(
  backend: Backend,
  options: Options<K, V> = {},
  startCopy?: StartCopy,
): Index<K, V> {
  checkOptions('open', options, { ...SCHEMA_RULES, ...STORE_RULES });
  const schema = schemaOf(options);
  const { fileVersion = suitsVersion1(schema) && !options.shared ? 1 : 2 } = options;
  if (fileVersion === 1 && !suitsVersion1(schema)) {
    const types = `keys: ${JSON.stringify(schema.keys)} with values: "${schema.values}"`;
    throw new AulidError(
      'INVALID_OPTION',
      `File version 1 cannot hold ${schema.tuning?.oneRead ? "tuning: 'one-read'" : types}. Leave fileVersion out, or make it 2.`,
    );
  }
  const database = openFile(
    backend,
    {
      ...storeOptionsIn(options),
      fileVersion,
      schema: fileVersion === 1 ? JSON.stringify(schema) : DATABASE_SCHEMA,
    },
    startCopy,
    (stored) => assertAgrees(options, stored, backend.name),
  );
  // In version 2, creating the file and creating its index are two commits.
  let attempts = 0;
  const openMain = (): Index<K, V> => {
    if (attempts++ > 0) database.refresh();
    return new MainIndex(database, database.storedIndex(MAIN, options));
  };
  return cleaningUpOnError(
    () => (options.readOnly ? afterCreation(backend, options.lockTimeout ?? 0, openMain) : openMain()),
    () => database.close(),
  );
}

/** `checkVersion1` sees the schema of an existing version 1 file before anything is written, and throws to refuse it. */
export function openFile(
  backend: Backend,
  options: StoreOptions,
  startCopy = refusePath,
  checkVersion1?: (schema: Schema) => void,
): OpenDatabase {
  const makeCopy: BackUp = (store, target, given) =>
    backUp(store, backend, target, given, openFile, startCopy);
  return openWith(openStore, backend, options, makeCopy, checkVersion1);
}

/** For reading alone, and without `backup`. A bundle that uses only this one leaves out the writer's code. */
export function openFileToRead(backend: Backend, poolPages: number | undefined): OpenDatabase {
  const refuse = (): Promise<void> =>
    Promise.reject(new AulidError('MISUSE', 'This handle makes no backups.'));
  return openWith(openReadOnlyStore, backend, { poolPages, schema: DATABASE_SCHEMA }, refuse);
}

function openWith(
  openItsStore: typeof openStore,
  backend: Backend,
  options: StoreOptions,
  makeCopy: BackUp,
  checkVersion1?: (schema: Schema) => void,
): OpenDatabase {
  const unknownContents = (): AulidError =>
    new AulidError('NOT_AN_INDEX', `${backend.name} is a store, but holds no index that this version knows.`);
  const store = openItsStore(backend, {
    ...options,
    checkSchema(text) {
      if (text === DATABASE_SCHEMA) return;
      const schema = parseSchema(text);
      if (schema === undefined || !suitsVersion1(schema)) throw unknownContents();
      checkVersion1?.(schema);
    },
  });
  return cleaningUpOnError(
    () => {
      if (store.pages.version.hasCatalog !== (store.schema === DATABASE_SCHEMA)) throw unknownContents();
      return new OpenDatabase(store, backend, makeCopy);
    },
    () => store.close(),
  );
}

function storeOptionsIn(options: DatabaseOptions): DatabaseOptions {
  return Object.fromEntries(
    Object.keys(DATABASE_RULES).map((name) => [name, options[name as keyof DatabaseOptions]]),
  );
}
