import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { endsInSlash, fileBackend, withoutFinalSlash } from '@aulid/backends';
import { AulidError, ioError } from '@aulid/pager';

/** The name of the file in a location that is a folder. */
const FILE_IN_FOLDER = 'level.aulid';

/** Names that show another database: LevelDB's or RocksDB's, or one of ours. */
const OTHER_DATABASE = /^MANIFEST-\d+$|^\d+\.(ldb|sst)$|\.aulid$/;

/**
 * The path of a location's file. What exists decides whether the location is that file or its folder, so both
 * spellings open the same database. If nothing exists, a final slash asks for a folder.
 */
export function fileOf(location: string | URL): string {
  const { name } = fileBackend(location);
  const path = withoutFinalSlash(name);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!(existing?.isDirectory() ?? endsInSlash(name))) return path;
    // `join` would cancel a ".." against the name before it, which is wrong if that name is a link.
    const file = path + sep + FILE_IN_FOLDER;
    if (existing && !statSync(file, { throwIfNoEntry: false })) refuseOtherDatabase(path);
    return file;
  } catch (cause) {
    throw ioError(`open ${name}`, cause);
  }
}

/** Programs that were written for LevelDB expect this. */
export function createFolderOf(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (cause) {
    throw ioError(`create the folder of ${path}`, cause);
  }
}

/** A new, empty database beside the user's data would look as if that data were lost. */
function refuseOtherDatabase(folder: string): void {
  const other = readdirSync(folder).find((name) => name !== FILE_IN_FOLDER && OTHER_DATABASE.test(name));
  if (other === undefined) return;
  const advice = other.endsWith('.aulid')
    ? 'Pass the path of a file, or another folder.'
    : "LevelDB's files cannot be opened: copy their entries to another location through an iterator.";
  throw new AulidError(
    'NOT_AN_INDEX',
    `${folder} is not a regular file, but a folder that holds another database (${other}). ${advice}`,
  );
}
