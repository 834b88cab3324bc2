import { DataFile } from '../format/data-file.ts';
import { readDataHeader, type DataHeader } from '../format/file-header.ts';
import { cleaningUpOnError, PageFile } from '../io/page-file.ts';
import { AulidError } from '../support/errors.ts';

// How a reader follows its name to a file that was renamed or copied over the one that it opened.

/** The header is worth reading only if the file's commit record `hasChanged`. */
export function isReplaced({ backend, file, header }: DataFile, hasChanged: boolean): boolean {
  if (file.status() === 'replaced') return true;
  const unmetered = hasChanged ? file.unmetered() : undefined;
  return unmetered !== undefined && readDataHeader(unmetered, backend.name).fileId !== header.fileId;
}

/** Opens the file that now has the name of `previous`, if it can take that one's place. */
export function openReplacement(previous: DataFile): DataFile {
  const { backend } = previous;
  const file = PageFile.open(backend, 'data', 'read');
  if (file === undefined) throw new AulidError('NOT_FOUND', `${backend.name} does not exist.`);
  return cleaningUpOnError(
    () => {
      const header = readDataHeader(file, backend.name);
      if (shapeOf(header) === shapeOf(previous.header)) return new DataFile(backend, file, header);
      throw new AulidError(
        'FILE_REPLACED',
        `${backend.name} was replaced by a file of another kind: ${shapeOf(header)}, ` +
          `where it was ${shapeOf(previous.header)}. Open it again.`,
      );
    },
    () => file.close(),
  );
}

function shapeOf({ version, pageSize, schema }: DataHeader): string {
  return `version ${version.number} with pages of ${pageSize} bytes and the schema ${schema}`;
}
