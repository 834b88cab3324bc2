// Replacing a database by an imported file, all or nothing. Browsers cannot rename an open file, so it is copied.
//
// 1. The new file is written to NAME-import, synced and checked. A crash leaves the database as it was.
// 2. One byte is added to it, and synced. A database has whole sectors, so an odd length marks it as complete.
// 3. The data file is given room. If the quota refuses, the import is dropped and the database is as it was.
// 4. The log is emptied, the data file is overwritten and synced, and NAME-import is emptied and removed.
//
// Whoever opens the database and finds the mark does steps 3 and 4 again.
import { scratchBackend } from '@aulid/backends/portable';
import { openDatabase } from '@aulid/database';
import {
  AulidError,
  cleaningUpOnError,
  readFully,
  SECTOR_BYTES,
  writeFully,
  type FileRole,
  type Pager,
} from '@aulid/pager';
import { AccessPager } from './access-pager.ts';
import type { PrivateFile } from './private-file.ts';

const STEP_BYTES = 4 * 1024 * 1024;
const CHECK_POOL_PAGES = 256;

type Files = Record<FileRole, AccessPager>;

export function importFile(source: Blob, staging: PrivateFile, files: Files): Promise<void> {
  return withStaged(staging, (staged) => {
    cleaningUpOnError(
      () => stage(source, staged),
      () => staged.truncate(0),
    );
    install(staged, files);
  });
}

export async function finishImport(staging: PrivateFile, files: Files): Promise<void> {
  if (!(await staging.exists())) return;
  await withStaged(staging, (staged) => (staged.length() % 2 === 1 ? install(staged, files) : empty(staged)));
}

/** The whole of a file, in parts that the browser may keep on disk. */
export function blobOf(pager: Pager): Blob {
  return new Blob(Array.from(partsOf(pager, pager.length()), (part) => new Blob([part])));
}

export function empty(pager: Pager): void {
  pager.truncate(0);
  pager.sync();
}

/** A file that `action` leaves with contents is still needed. */
async function withStaged(staging: PrivateFile, action: (staged: Pager) => void): Promise<void> {
  const handle = await staging.open();
  try {
    action(new AccessPager(handle));
  } finally {
    const isNeeded = handle.getSize() > 0;
    handle.close();
    if (!isNeeded) await staging.remove();
  }
}

function stage(source: Blob, staged: Pager): void {
  const name = 'The imported file';
  if (source.size % SECTOR_BYTES !== 0)
    throw new AulidError('NOT_AN_INDEX', `${name} is not an AULID database, or is cut short.`);
  // An earlier import's mark must be gone, and no short write may leave an odd length.
  empty(staged);
  staged.truncate(source.size);
  const reader = new FileReaderSync();
  for (let at = 0; at < source.size; at += STEP_BYTES)
    writeFully(staged, at, new Uint8Array(reader.readAsArrayBuffer(source.slice(at, at + STEP_BYTES))));
  staged.sync();
  const database = openDatabase(scratchBackend(name, staged), {
    readOnly: true,
    poolPages: CHECK_POOL_PAGES,
  });
  try {
    database.check();
  } finally {
    database.close();
  }
  staged.truncate(source.size + 1);
  staged.sync();
}

function install(staged: Pager, { data, log }: Files): void {
  const length = staged.length() - 1;
  cleaningUpOnError(
    () => data.reserve(length),
    () => empty(staged),
  );
  empty(log);
  let at = 0;
  for (const part of partsOf(staged, length)) {
    writeFully(data, at, part);
    at += part.length;
  }
  data.truncate(length);
  data.sync();
  empty(staged);
}

/** Each part is overwritten by the next. */
function* partsOf(pager: Pager, length: number): Generator<Uint8Array<ArrayBuffer>> {
  const buffer = new Uint8Array(Math.min(length, STEP_BYTES));
  for (let at = 0; at < length; at += STEP_BYTES) {
    const part = buffer.subarray(0, length - at);
    readFully(pager, at, part);
    yield part;
  }
}
