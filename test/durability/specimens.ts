import { faultBackend, memoryBackend } from 'aulid';
import { fragments, hotSpot, steepSpot } from './growth.ts';
import { INDEXES, STRUCTURES, tour } from './tour.ts';

export const PAGE_SIZE = 512;

/** Scripts that between them leave every kind of page and node, each stopped with the log holding commits. */
export const SPECIMENS = {
  'btree with overflow pages': () => stopAt(tour({ ...STRUCTURES.btree, values: 'json' }, 1), 8),
  'aulid with duplicates': () => stopAt(tour({ ...STRUCTURES.aulid, duplicates: true }, 1), 8),
  'aulid with overflow pages': () => stopAt(tour({ ...STRUCTURES.aulid, values: 'bytes' }, 2), 8),
  'deep btree': () => stopAt(hotSpot(STRUCTURES.btree, 1, 120), 5),
  'deep aulid': () => stopAt(hotSpot(STRUCTURES.aulid, 1, 160), 6),
  'aulid with a tall tree': () => stopAt(steepSpot(STRUCTURES.aulid, 1), 17),
  'paper with packed arrays': () => stopAt(hotSpot(STRUCTURES.paper, 1, 60), 3),
  'deep paper': () => stopAt(hotSpot(STRUCTURES.paper, 1, 160), 6),
  'version 2, three indexes': () => stopAt(tour({ indexes: INDEXES.slice(0, 3) }, 1), 9),
  'version 2, five indexes': () => stopAt(tour({ indexes: INDEXES.slice(3) }, 2), 9),
  'version 2, deep aulid': () => stopAt(hotSpot({ fileVersion: 2, ...STRUCTURES.aulid }, 1, 160), 6),
  'version 2, deep paper': () => stopAt(hotSpot({ fileVersion: 2, ...STRUCTURES.paper }, 1, 160), 6),
  'version 2, deep strings': () => stopAt(hotSpot({ keys: 'string' }, 1, 120), 5),
  'version 2, fragments': () => stopAt(fragments({}), 5),
  'version 2, one read': () => stopAt(hotSpot({ tuning: 'one-read' }, 1, 160), 6),
  'version 2, one read of strings': () => stopAt(hotSpot({ tuning: 'one-read', keys: 'string' }, 1, 120), 5),
};

/** The files after `steps` steps: as a killed writer leaves them, and after a clean close. */
function stopAt(script, steps) {
  const backend = faultBackend(memoryBackend());
  const file = script.open(backend);
  for (const step of script.steps.slice(0, steps)) step(file);
  const files = () => ({ data: backend.contents('data'), log: backend.contents('log') });
  const killed = files();
  file.close();
  return { script, steps, version: file.fileVersion ?? file.format.fileVersion, killed, closed: files() };
}

export function backendWith(files) {
  const backend = memoryBackend();
  for (const [file, bytes] of Object.entries(files)) if (bytes) backend.open(file, 'create').write(0, bytes);
  return backend;
}

export const kindOf = (bytes, page) => (page === 0 ? 0 : bytes[page * PAGE_SIZE + 14]);

export const pageOf = (bytes, page) =>
  Buffer.from(bytes.buffer, bytes.byteOffset + page * PAGE_SIZE, PAGE_SIZE);

/** Where the deltas of the commit record at `page` lie in the log. They may run on into further pages. */
export function deltasOf(log, page) {
  const record = pageOf(log, page);
  const start = (page + 1) * PAGE_SIZE - record.readUInt16LE(50);
  return { start, end: start + record.readUInt32LE(52) };
}

/** The parts of a sound log, up to its last commit: a header, images, commit records and further pages of deltas. */
export function partsOf(log) {
  const parts = [{ page: 0, type: 'header', usedBytes: PAGE_SIZE }];
  for (let page = 1; page < log.length / PAGE_SIZE && kindOf(log, page) !== 0; page++) {
    const isRecord = kindOf(log, page) === 1;
    parts.push({ page, type: isRecord ? 'record' : 'image', usedBytes: PAGE_SIZE });
    const end = isRecord ? deltasOf(log, page).end : 0;
    while ((page + 1) * PAGE_SIZE < end)
      parts.push({ page: ++page, type: 'deltas', usedBytes: Math.min(end - page * PAGE_SIZE, PAGE_SIZE) });
  }
  return parts;
}
