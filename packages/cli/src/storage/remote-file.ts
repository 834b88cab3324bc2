import {
  type AnyKeyType,
  type AnyValueType,
  type Database,
  type RemoteDatabase,
  type RemoteIndex,
  openRemote,
} from 'aulid';
import { codeOf } from '../errors.ts';
import { type AnyIndex, type IndexChoice, MAIN, noCollectionError, withDatabase } from './index-file.ts';
import { RecordOrder } from './record-order.ts';

export interface OrderChoice extends IndexChoice {
  /** A secondary index of the collection. */
  by?: string | undefined;
}

/** What get, scan, count and explain read. They await each answer, and so need not tell them apart. */
export type QueriedIndex = AnyIndex | RemoteIndex<AnyKeyType, AnyValueType> | RecordOrder;

export const URL_COMMANDS = ['get', 'scan', 'count', 'explain'];
export const FILE_OR_URL_HELP = 'the database file, or its http(s) URL';

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** Like `readIndex`, for a path or a URL, and for an index or a collection. */
export async function queryIndex<Result>(
  location: string,
  choice: OrderChoice,
  action: (index: QueriedIndex) => Result | Promise<Result>,
): Promise<Result> {
  const query = async (database: Database | RemoteDatabase): Promise<Result> =>
    action(await choose(database, choice));
  if (!isUrl(location)) return withDatabase(location, { readOnly: true }, query);
  const remote = await openRemote(location);
  try {
    return await query(remote);
  } finally {
    await remote.close();
  }
}

/** It lists the collections only if it must, since a remote file pays for that in requests. */
async function choose(
  database: Database | RemoteDatabase,
  { index = MAIN, by }: OrderChoice,
): Promise<QueriedIndex> {
  let plain;
  try {
    plain = await database.index<AnyKeyType, AnyValueType>(index);
  } catch (error) {
    if (codeOf(error) !== 'INVALID_OPTION' || !(await database.collections()).includes(index)) throw error;
    return new RecordOrder(await database.collection(index), by);
  }
  if (by === undefined) return plain;
  throw noCollectionError(index);
}
