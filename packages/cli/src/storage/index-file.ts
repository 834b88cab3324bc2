import { existsSync, realpathSync, statSync } from 'node:fs';
import {
  type AnyKeyType,
  type AnyValueType,
  type Backend,
  type Collection,
  type Database,
  type DatabaseIndex,
  type DatabaseOptions,
  type Format,
  type IndexOptions,
  type Options,
  AulidError,
  open,
  openDatabase,
} from 'aulid';
import { InputError, codeOf, messageOf, quote } from '../errors.ts';

export const MAIN = 'main';

export class NotPlainError extends InputError {}

export function noCollectionError(name: string): InputError {
  return new InputError(`--by is for collections, and ${quote(name)} is a plain index.`);
}

/** An index whose types are known only once it is open. */
export type AnyIndex = DatabaseIndex<AnyKeyType, AnyValueType>;
export type AnyFormat = Format<AnyKeyType, AnyValueType>;

/** The option that every command has. */
export interface IndexChoice {
  index?: string | undefined;
}

/** The option of the commands that write. */
export type LockWait = Pick<DatabaseOptions, 'lockTimeout'>;

/** An index to write to, and how to create it and its file. What contradicts an existing one is an error. */
export type Target = IndexChoice & Options<AnyKeyType, AnyValueType>;

type Action<Subject, Result> = (subject: Subject) => Result | Promise<Result>;

export function fileBytes(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Whether there is nothing at `path` to keep: no file, or an empty one such as `mktemp` leaves. */
export function isVacant(path: string): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  return status === undefined || (status.isFile() && status.size === 0);
}

/** A writer joins the handles that share a file, or have shared it until a crash. Otherwise it wants the file to itself. */
function openBesideOthers(location: string | Backend, options: DatabaseOptions): Database {
  const path = typeof location === 'string' ? location : location.name;
  const shared = !options.readOnly && existsSync(path) && existsSync(`${realpathSync(path)}-writers`);
  return openDatabase(location, shared && options.durability !== 'off' ? { ...options, shared } : options);
}

/** Runs `action` on a database and closes it, whatever happens. */
export async function withDatabase<Result>(
  location: string | Backend,
  options: DatabaseOptions,
  action: Action<Database, Result>,
): Promise<Result> {
  const database = openBesideOthers(location, options);
  let result;
  try {
    result = await action(database);
  } catch (error) {
    try {
      database.close();
    } catch {
      // The first failure is the cause, and the one to report.
    }
    throw error;
  }
  database.close();
  return result;
}

/** `withDatabase` for an `action` that commits. If only the closing fails, a second try would make the change twice. */
async function committing<Result>(
  location: string | Backend,
  options: DatabaseOptions,
  action: Action<Database, Result>,
): Promise<Result> {
  let isDurable = false;
  try {
    return await withDatabase(location, options, async (database) => {
      const result = await action(database);
      isDurable = options.durability === undefined;
      return result;
    });
  } catch (cause) {
    if (!isDurable || codeOf(cause) !== 'IO') throw cause;
    const advice = 'The change is committed, so do not repeat it. Keep the -wal file, which holds it.';
    throw new AulidError('IO', `${advice} ${messageOf(cause)}`, { cause });
  }
}

/** Every command that reads one index opens it here. Nothing is created, and a missing index is an error. */
export function readIndex<Result>(
  location: string | Backend,
  { index = MAIN, poolPages }: IndexChoice & Pick<DatabaseOptions, 'poolPages'>,
  action: Action<AnyIndex, Result>,
): Promise<Result> {
  return withDatabase(location, { readOnly: true, poolPages }, (database) =>
    action(plainIndex(database, index)),
  );
}

function plainIndex(database: Database, name: string, options?: IndexOptions): AnyIndex {
  try {
    return database.index<AnyKeyType, AnyValueType>(name, options);
  } catch (error) {
    if (codeOf(error) !== 'INVALID_OPTION' || !database.collections().includes(name)) throw error;
    throw new NotPlainError(`${quote(name)} is a collection, and this command is for plain indexes.`);
  }
}

/** The name of the chosen index or collection, or else all of them. */
export function chosenNames(database: Database, { index }: IndexChoice): string[] {
  const names = database.names();
  if (index !== undefined && !names.includes(index)) {
    const listed = names.map((name) => quote(name)).join(', ') || 'none';
    throw new AulidError('NOT_FOUND', `The file has no index ${quote(index)}. It has ${listed}.`);
  }
  return index === undefined ? names : [index];
}

/** The chosen index or collection, or else all of them. None is created. */
export function chosenIndexes(
  database: Database,
  choice: IndexChoice,
): [name: string, AnyIndex | Collection][] {
  const collections = new Set(database.collections());
  return chosenNames(database, choice).map((name) => [
    name,
    collections.has(name) ? database.collection(name) : database.index<AnyKeyType, AnyValueType>(name),
  ]);
}

export function isCollection(subject: object): subject is Collection {
  return 'definition' in subject;
}

/** Changes a file that must exist. A read-only open reports a missing one, and creates nothing. */
export function changeDatabase<Result>(
  path: string,
  { lockTimeout }: LockWait,
  action: Action<Database, Result>,
  backend?: Backend,
): Promise<Result> {
  return committing(backend ?? path, { readOnly: isVacant(path), lockTimeout }, action);
}

export function changeIndex<Result>(
  path: string,
  { index = MAIN, lockTimeout }: IndexChoice & LockWait,
  action: Action<AnyIndex | Collection, Result>,
): Promise<Result> {
  return changeDatabase(path, { lockTimeout }, (database) =>
    database.transaction(() => action(chosenIndexes(database, { index })[0][1])),
  );
}

/** Writes to an index, which is created if need be. If `action` fails, no new index stays in the file. */
export function writeIndex<Result>(
  location: string | Backend,
  target: Target,
  action: (index: AnyIndex) => Result,
): Promise<Result> {
  const { index = MAIN, fileVersion, pageSize, durability, lockTimeout, ...shape } = target;
  if (fileVersion === 1) open(location, { ...shape, fileVersion, pageSize, durability, lockTimeout }).close();
  return committing(location, { pageSize, durability, lockTimeout }, (database) =>
    database.transaction(() => action(database.index(index, shape))),
  );
}

/**
 * The format of the index that `target` names, or `undefined` if it is yet to be created. It fails as writing
 * to the index would, so that a command can find out before it does any work.
 */
export async function existingFormat(path: string, target: Target): Promise<AnyFormat | undefined> {
  const { index = MAIN, fileVersion, pageSize, lockTimeout, ...shape } = target;
  if (isVacant(path)) {
    if (fileVersion === 1) checkSuitsVersion1(target, 'Leave out --file-version.');
    return undefined;
  }
  return withDatabase(path, { pageSize, lockTimeout }, (database) => {
    if (fileVersion !== undefined && fileVersion !== database.fileVersion) {
      throw new InputError(`${path} has file version ${database.fileVersion}, not ${fileVersion}.`);
    }
    if (database.names().includes(index)) return plainIndex(database, index, shape).format;
    if (database.fileVersion === 1) checkSuitsVersion1(target, `Run aulid upgrade ${path} first.`);
    return undefined;
  });
}

function checkSuitsVersion1({ index = MAIN, keys = 'uint64', values, tuning }: Target, advice: string): void {
  if (tuning === 'one-read')
    throw new InputError(`A file of version 1 cannot have --tuning one-read. ${advice}`);
  if (index !== MAIN) throw new InputError(`A file of version 1 holds one index, named ${MAIN}. ${advice}`);
  if (
    typeof keys !== 'string' ||
    !/64|date/.test(keys) ||
    /^(int64|float64|structured)$/.test(values ?? '')
  ) {
    throw new InputError(`A file of version 1 cannot hold these types of keys and values. ${advice}`);
  }
}
