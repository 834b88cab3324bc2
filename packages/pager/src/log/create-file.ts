import { emptySuperblock } from '../format/commit-record.ts';
import { DataFile } from '../format/data-file.ts';
import {
  encodeLogHeader,
  randomId,
  readFileId,
  readLogHeader,
  type DataHeader,
} from '../format/file-header.ts';
import { LogIndex } from './log-index.ts';
import { closingAfter, PageFile, withPageFile } from '../io/page-file.ts';
import type { Backend } from '../io/pager.ts';
import { foreignLog } from './recovery.ts';
import { stagesReplacementOf } from './staged-file.ts';

/**
 * What a writer has to finish before it can open the data file. Creation is due if that is missing or empty, or the
 * log says that making it was interrupted; replacement if the log holds a file staged for it. Nothing else is ever
 * overwritten.
 */
export function unfinishedWork(
  backend: Backend,
  data: PageFile | undefined,
): 'creation' | 'replacement' | undefined {
  const dataBytes = data?.length() ?? 0;
  const work = withPageFile(backend, 'log', (log) => {
    const header = readLogHeader(log, backend.name);
    if (header === undefined) return undefined;
    if (data !== undefined && dataBytes > 0) {
      if (stagesReplacementOf(backend, data, header)) return 'replacement';
      const wasInterrupted =
        header.baseCommit === 0 &&
        dataBytes <= header.version.headerPages * header.pageSize &&
        (readFileId(data) ?? header.fileId) === header.fileId;
      return wasInterrupted ? 'creation' : undefined;
    }
    const index = new LogIndex(header);
    index.scan(log);
    if (index.last !== undefined || header.staged !== undefined)
      throw foreignLog(backend.name, 'an index that is missing or empty');
    return undefined;
  });
  return dataBytes === 0 ? 'creation' : work;
}

/** Makes `file` an empty store. Each step is synced before the next, so this can be run again after a crash. */
export function createDataFile(
  backend: Backend,
  file: PageFile,
  shape: Omit<DataHeader, 'fileId'>,
): DataFile {
  const header = { ...shape, fileId: randomId() };
  // Also when it looks empty: an earlier attempt may have been killed between these two calls.
  file.resize(0);
  file.sync();

  const log = PageFile.create(backend, 'log');
  const data = new DataFile(backend, file, header);
  const salt = randomId();
  const writeLogHeader = (baseCommit: number): void => {
    log.write(0, encodeLogHeader({ ...header, salt: randomId(), baseSalt: salt, baseCommit }));
    log.sync();
  };
  closingAfter(log, () => {
    log.resize(0);
    writeLogHeader(0);
    const { fileId, version } = header;
    const first = { commit: 1, syncedCommit: 1, fileId, salt, chain: 0, unclean: false };
    const record = { ...emptySuperblock(version), ...first };
    data.addHeader();
    data.addRecordCopy(record);
    data.writeRecord(record);
    file.sync();
    writeLogHeader(1);
  });
  return data;
}
