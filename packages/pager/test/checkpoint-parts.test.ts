// A checkpoint lets commits in between its parts. Large pages make a few hundred of them fill several parts.
import test from 'ava';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';
import { countBlocks } from 'aulid/testkit';

const PAGES = 200;
const KEYS = 2 * PAGES;
const OPTIONS = { pageSize: 65_536, checkpointPages: PAGES / 4 - 5, poolPages: 16 };
const PADDING = 'x'.repeat(28_000);
const valueOf = (stamp) => String(stamp).padStart(8, '0');

/** Each leaf has a small pair, which a commit can change with a delta. */
function seeded() {
  const backend = memoryBackend();
  const db = openDatabase(backend, OPTIONS);
  const pairs = Array.from({ length: KEYS }, (_, at) => [
    [2 * at, valueOf(0)],
    [2 * at + 1, PADDING],
  ]);
  db.index('main', { values: 'string' }).bulkLoad(pairs.flat());
  db.close();
  return backend;
}

const stampsIn = (source) =>
  source
    .index('main')
    .getMany(Array.from({ length: KEYS }, (_, at) => 2 * at))
    .map(Number);

/** The first commit makes a checkpoint due. The others each change one leaf, and come while it is under way. */
async function commit(db, index, stamps, stamp) {
  const places = stamp === 1 ? [...stamps.keys()] : [(stamp * 149) % KEYS];
  await db.transactionAsync(() => places.forEach((at) => index.put(2 * at, valueOf(stamp))));
  for (const at of places) stamps[at] = stamp;
}

async function work(db, stamps, afterCommit = () => {}) {
  for (let stamp = 1; stamp <= 12; stamp++) {
    await commit(db, db.index('main'), stamps, stamp);
    afterCommit();
  }
}

/** With the pages of the data file that each commit waits for. A shared handle writes a part before it acknowledges. */
const HANDLES = {
  'a writer': [{}, [0, 32, 32, 32, 32, 32, 32, 13, 0]],
  'a shared handle': [{ shared: true }, [32, 32, 32, 32, 32, 32, 13, 0, 0]],
};

for (const [name, [options, expectedParts]] of Object.entries(HANDLES)) {
  test(`${name} commits between the parts of a checkpoint, and a snapshot of each commit stays`, async (t) => {
    const backend = countBlocks(seeded());
    const db = openDatabase(backend, { ...OPTIONS, ...options });
    const stamps = Array(KEYS).fill(0);
    const index = db.index('main');
    const parts = [];
    for (let stamp = 1; stamp <= 9; stamp++) {
      const { trace } = await backend.measureAsync(() => commit(db, index, stamps, stamp));
      parts.push(trace.filter(({ operation, file }) => operation === 'write' && file === 'data').length);
    }
    t.deepEqual(parts, expectedParts);

    const views = [];
    await work(db, stamps, () => views.push([db.snapshot(), [...stamps]]));
    await work(db, stamps);
    db.checkpoint();
    for (const [view, expected] of views) t.deepEqual(stampsIn(view), expected);
    db.check();
    db.close();
  });

  test(`${name} loses no acknowledged commit to a power loss within a checkpoint that has let commits in`, async (t) => {
    const source = faultBackend(seeded());
    const stride = process.env.AULID_LONG === '1' ? 1 : 17;
    for (let at = 1, hasCrashed = true; hasCrashed; at += stride) {
      const disk = faultBackend(memoryBackend(), { seed: at });
      disk.replace('data', source.contents('data'));
      const db = openDatabase(disk, { ...OPTIONS, ...options });
      disk.inject({ kind: 'lose-some', at, when: ({ type }) => type === 'sync' });
      const stamps = Array(KEYS).fill(0);
      await work(db, stamps).catch((error) => t.is(error.code, 'IO'));
      hasCrashed = disk.strikes > 0;
      disk.crash();
      disk.heal();
      const recovered = openDatabase(disk, OPTIONS);
      const next = Math.max(...stamps) + 1;
      t.deepEqual(
        stampsIn(recovered).map((stamp, at) => (stamp === next ? stamps[at] : stamp)),
        stamps,
      );
      recovered.check();
    }
  });
}
