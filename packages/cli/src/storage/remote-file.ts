import { type AnyKeyType, type AnyValueType, type RemoteIndex, openRemote } from 'aulid';
import { type AnyIndex, type IndexChoice, MAIN, readIndex } from './index-file.ts';

/** What get, scan, count and explain read. They await each answer, and so need not tell the two apart. */
export type QueriedIndex = AnyIndex | RemoteIndex<AnyKeyType, AnyValueType>;

export const URL_COMMANDS = ['get', 'scan', 'count', 'explain'];
export const FILE_OR_URL_HELP = 'the database file, or its http(s) URL';

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** Like `readIndex`, for a path or a URL. */
export async function queryIndex<Result>(
  location: string,
  choice: IndexChoice,
  action: (index: QueriedIndex) => Result | Promise<Result>,
): Promise<Result> {
  if (!isUrl(location)) return readIndex(location, choice, action);
  const remote = await openRemote(location);
  try {
    return await action(await remote.index<AnyKeyType, AnyValueType>(choice.index ?? MAIN));
  } finally {
    await remote.close();
  }
}
