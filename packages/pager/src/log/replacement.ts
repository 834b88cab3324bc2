import { DataFile } from '../format/data-file.ts';
import { readFileId } from '../format/file-header.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import { UnfinishedFile } from '../io/take-lock.ts';
import { AulidError, hasCode } from '../support/errors.ts';
import { unfinishedWork } from './create-file.ts';
import { openStagedFile } from './staged-file.ts';

// How a reader finds the file that a name stands for, at first and after another file has taken its place.

/** The header is worth reading only if the file's commit record `hasChanged`. */
export function isReplaced(data: DataFile, hasChanged: boolean): boolean {
  if (data.file.status() === 'replaced') return true;
  const unmetered = hasChanged ? data.file.unmetered() : undefined;
  return unmetered !== undefined && readFileId(unmetered) !== data.header.fileId;
}

/** An upgrade writes the header first and the commit record last, so in between only the header tells of it. */
export function isBeingUpgraded({ file, header }: DataFile): boolean {
  return (readFileId(file.unmetered() ?? file) ?? header.fileId) !== header.fileId;
}

/** Whether `error`, met while recovering `data`, came of another file's being written over it. */
export function isDueToReplacement(error: unknown, data: DataFile): boolean {
  if (!hasCode(error, 'CORRUPT') && !hasCode(error, 'FOREIGN_LOG')) return false;
  return data.file.status() === 'replaced' || readFileId(data.file) !== data.header.fileId;
}

/** Opens the data file for reading, or the file that is staged to replace it, and hands it over to `take`. */
export function openForReader<T>(backend: Backend, take: (data: DataFile) => T): T {
  const file = PageFile.open(backend, 'data', 'read');
  if (file === undefined) throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
  let staged: PageFile | undefined;
  return cleaningUpOnError(
    () => {
      try {
        const data = new DataFile(backend, file);
        if (data.header.version.number > 1) staged = openStagedFile(backend, file);
        if (staged === undefined) return take(data);
      } catch (error) {
        if (hasCode(error, 'IO')) throw error;
        staged = openStagedFile(backend, file);
        if (staged === undefined)
          throw unfinishedWork(backend, file) === 'creation' ? new UnfinishedFile(backend) : error;
      }
      file.close();
      return take(new DataFile(backend, staged));
    },
    () => staged?.close(),
    () => file.close(),
  );
}
