import test from 'ava';
import { Random } from '@aulid/backends';
import { faultBackend, memoryBackend, open, openDatabase, salvage } from 'aulid';
import { LONG } from '../../../test/durability/script.ts';
import { backendWith, kindOf, PAGE_SIZE } from '../../../test/durability/specimens.ts';
import { times } from '../../../test/durability/tour.ts';

const text = (serial) => `${serial}`.padEnd(serial % 40 === 0 ? 1300 : 20 + (serial % 50), 'x');

const INDEXES = {
  numbers: { options: {}, keyOf: (rank) => BigInt(rank) * 1000n, valueOf: BigInt, pairs: 2500 },
  words: {
    options: { keys: 'string', values: 'string' },
    keyOf: (rank) => `w${1e5 + rank}`,
    valueOf: text,
    pairs: 240,
  },
  events: {
    options: { duplicates: true, structure: 'btree', values: 'string' },
    keyOf: (rank) => BigInt(rank >> 5),
    valueOf: text,
    pairs: 240,
  },
  /** Each gives up a fragment. */
  halves: {
    options: { values: 'string' },
    keyOf: BigInt,
    valueOf: (serial) => `${serial}`.padEnd(227, `${serial},`),
    pairs: 80,
  },
};

/** Every value is unique, and some pairs are deleted or overwritten, so that freed leaves hold pairs that are gone. */
function fill(index, { keyOf, valueOf, pairs, options }) {
  index.transaction(() => times(pairs, (rank) => index.put(keyOf(rank), valueOf(rank))));
  index.transaction(() => {
    for (let rank = 0; rank < pairs; rank++) {
      if (rank % (pairs / 4) > pairs / 8 && rank % 9 !== 0) index.delete(keyOf(rank), valueOf(rank));
      else if (rank % 7 === 0 && !options.duplicates) index.put(keyOf(rank), valueOf(pairs + rank));
    }
  });
}

function specimen(fileVersion, names) {
  const backend = faultBackend(memoryBackend());
  const options = { pageSize: PAGE_SIZE, checkpointPages: 1 };
  if (fileVersion === 1) {
    const index = open(backend, { ...options, ...INDEXES[names[0]].options });
    fill(index, INDEXES[names[0]]);
    index.close();
  } else {
    const database = openDatabase(backend, options);
    for (const name of names) fill(database.index(name, INDEXES[name].options), INDEXES[name]);
    fill(database.index('dropped'), INDEXES.numbers);
    database.drop('dropped');
    database.close();
  }
  return backend.contents('data');
}

function contentsOf(backend) {
  const database = openDatabase(backend, { readOnly: true });
  database.check();
  return Object.fromEntries(database.names().map((name) => [name, [...database.index(name)]]));
}

const wrecked = (data, pages) =>
  pages.reduce((bytes, page) => bytes.fill(0xa5, page * PAGE_SIZE, (page + 1) * PAGE_SIZE), data.slice());

/** The values that cannot be had without one of `pages`, found by reading each leaf of the sound file alone. */
function valuesByPage(data) {
  const byPage = new Map();
  const backend = memoryBackend();
  backend.open('data', 'create').write(0, data);
  const reads = [];
  const watched = { ...backend, open: (role, mode) => watch(backend.open(role, mode)) };
  const watch = (pager) =>
    pager && {
      read: (offset, into) => (reads.push(offset / PAGE_SIZE), pager.read(offset, into)),
      length: () => pager.length(),
      close() {},
    };
  const database = openDatabase(watched, { readOnly: true, poolPages: 0 });
  for (const name of database.names()) {
    const index = database.index(name);
    let leaf;
    reads.length = 0;
    for (const [, value] of index) {
      leaf = reads.findLast((page) => kindOf(data, page) >= 16 && kindOf(data, page) < 30) ?? leaf;
      for (const page of [leaf, ...reads.filter((each) => [30, 31].includes(kindOf(data, each)))]) {
        byPage.set(page, [...(byPage.get(page) ?? []), `${name} ${value}`]);
      }
      reads.length = 0;
    }
  }
  return byPage;
}

/** Asserts that salvage loses the pairs of the damaged pages alone, names them, and invents none. */
function examine(t, data, pages, { expected, byPage, types }) {
  const bytes = wrecked(data, pages);
  const source = faultBackend(backendWith({ data: bytes }));
  const copy = memoryBackend();
  const report = salvage(source, copy, types);
  t.true(Buffer.compare(source.contents('data'), bytes) === 0);
  const gone = new Set(pages.flatMap((page) => byPage.get(page) ?? []));
  const sound = openDatabase(backendWith({ data }), { readOnly: true });
  const found = contentsOf(copy);
  const lacksFreeMap = pages.some((page) => kindOf(data, page) === 2);
  // The state of a version 1 file means nothing without the header that names its structure.
  const statePages = sound.fileVersion === 1 ? [0, 1] : [1];
  const lacksState = pages.some(
    (page) => statePages.includes(page) || (kindOf(data, page) === 21 && !byPage.has(page)),
  );
  t.deepEqual(Object.keys(found), Object.keys(expected), `pages ${pages}`);
  for (const { name, pairs, lost, uncertain } of report.indexes) {
    const kept = expected[name].filter(([, value]) => !gone.has(`${name} ${value}`));
    t.is(found[name].join('\n'), kept.join('\n'), `pages ${pages}, ${name}`);
    const named = new Set(
      lost.flatMap((bounds) => [...sound.index(name).range(bounds)].map(([, value]) => `${name} ${value}`)),
    );
    const unnamed = [...gone].filter((each) => each.startsWith(`${name} `) && !named.has(each));
    t.deepEqual([pairs, unnamed], [kept.length, []], `pages ${pages}, ${name}`);
    t.true(uncertain.length === 0 || (lacksFreeMap && lacksState), `pages ${pages}, ${name}`);
    if (!sound.index(name).format.duplicates) t.is(named.size, expected[name].length - kept.length);
  }
  // Without the free map, a page that was freed before it was ever written looks damaged.
  t.true(lacksFreeMap || report.damagedPages.every((page) => pages.includes(page)));
  t.true(pages.every((page) => !byPage.has(page) || report.damagedPages.includes(page)));
}

for (const [fileVersion, names] of [
  [2, Object.keys(INDEXES)],
  [1, ['numbers']],
  [1, ['events']],
]) {
  const data = specimen(fileVersion, names);
  const pageCount = data.length / PAGE_SIZE;
  const types = fileVersion === 1 ? { keys: 'uint64', ...INDEXES[names[0]].options } : {};
  const known = { expected: contentsOf(backendWith({ data })), byPage: valuesByPage(data), types };

  test(`any one page damaged: version ${fileVersion}, ${names}`, (t) => {
    t.true(openDatabase(backendWith({ data })).index(Object.keys(known.expected)[0]).stats().pages.free > 5);
    for (let page = 0; page < pageCount; page++) examine(t, data, [page], known);
  });

  test(`several pages damaged, the free map among them: version ${fileVersion}, ${names}`, (t) => {
    const random = new Random(fileVersion);
    const freeMap = times(pageCount, (page) => page).find((page) => page > 0 && kindOf(data, page) === 2);
    for (let round = 0; round < (LONG ? 2000 : 20); round++) {
      const pages = times(Math.ceil(pageCount / 100), () => random.below(pageCount));
      examine(t, data, round % 2 === 0 ? pages : [pages.at(-1), freeMap], known);
    }
  });
}

test('with duplicates and no free map, no freed leaf stands in for a damaged one', (t) => {
  const data = specimen(1, ['events']);
  const known = { expected: contentsOf(backendWith({ data })), byPage: valuesByPage(data) };
  const freeMap = times(data.length / PAGE_SIZE, (page) => page).find(
    (page) => page > 0 && kindOf(data, page) === 2,
  );
  for (const page of known.byPage.keys()) examine(t, data, [page, freeMap], known);
});

test('a leaf that may have been freed comes back only with a warning', (t) => {
  const backend = faultBackend(memoryBackend());
  const index = open(backend, { pageSize: PAGE_SIZE, checkpointPages: 1 });
  index.bulkLoad(times(600, (key) => [key, key]));
  index.deleteRange({ gte: 200, lt: 400 });
  index.close();
  const data = backend.contents('data');
  const allButLeaves = times(data.length / PAGE_SIZE, (page) => page).filter(
    (page) => page > 0 && kindOf(data, page) !== 16,
  );
  const copy = memoryBackend();
  const [{ uncertain }] = salvage(backendWith({ data: wrecked(data, allButLeaves) }), copy).indexes;
  const salvaged = open(copy);
  t.is(salvaged.count({ lt: 200 }) + salvaged.count({ gte: 400 }), 400);
  const isFlagged = (key) => uncertain.some(({ gte, lte }) => gte <= key && key <= lte);
  t.true([...salvaged.keys()].every(isFlagged));
});

test('version 1 asks for its types only if no trace of them is left', (t) => {
  const data = specimen(1, ['events']);
  const run = (bytes, types) => salvage(backendWith({ data: bytes }), memoryBackend(), types);
  t.regex(run(data.with(0, 1).with(17, ~data[17])).warnings[0], /still reads as/);
  const headless = wrecked(data, [0, 1]);
  t.throws(() => run(headless), { code: 'INVALID_OPTION', message: /Give its keys and values/ });
  t.throws(() => run(headless, { values: 'uint64' }), { code: 'INVALID_OPTION', message: /'string'/ });
  t.throws(() => run(headless, { values: 'string' }), { code: 'INVALID_OPTION', message: /duplicates/ });
  t.is(
    run(headless, { values: 'string', duplicates: true }).indexes[0].pairs,
    open(backendWith({ data })).size,
  );
  t.throws(() => run(new Uint8Array(4096).fill(7)), { code: 'NOT_AN_INDEX' });
  t.throws(() => salvage(memoryBackend(), memoryBackend()), { code: 'NOT_FOUND' });
});

test('without its whole catalog, an index keeps its pairs under a made-up name', (t) => {
  const data = specimen(2, ['numbers']);
  const catalog = times(data.length / PAGE_SIZE, (page) => page).filter((page) => kindOf(data, page) === 21);
  const copy = memoryBackend();
  const { warnings } = salvage(backendWith({ data: wrecked(data, [0, 2, ...catalog]) }), copy);
  t.regex(warnings.join(), /name and the types of one index are lost/);
  t.deepEqual(Object.values(contentsOf(copy)), Object.values(contentsOf(backendWith({ data }))));
});

for (const fileVersion of [1, 2]) {
  const killed = (options) => {
    const backend = faultBackend(memoryBackend());
    const index = open(backend, { fileVersion, pageSize: PAGE_SIZE, ...options });
    index.bulkLoad(times(3000, (key) => [key, key]));
    index.compact();
    for (let key = 0; key < 10; key++) index.put(key, 1000);
    return { data: backend.contents('data'), log: backend.contents('log') };
  };
  const run = (files) => {
    const copy = memoryBackend();
    const report = salvage(backendWith(files), copy);
    const index = open(copy);
    return {
      ...report,
      ...report.indexes[0],
      changed: [...index.range({ lt: 10 })].filter(([, value]) => value === 1000n).length,
    };
  };

  test(`the commits in the log are salvaged, as far as it is sound: version ${fileVersion}`, (t) => {
    const files = killed();
    t.like(run({ ...files, data: wrecked(files.data, [1]) }), {
      changed: 10,
      pairs: 3000,
      warnings: [],
      lost: [],
    });
    const cut = run({ ...files, log: wrecked(files.log, [7]) });
    t.true(cut.changed > 0 && cut.changed < 10);
    t.regex(cut.warnings[0], /Later commits were left out/);
    t.regex(run({ ...files, log: wrecked(files.log, [0]) }).warnings[0], /commits in it were left out/);
  });

  test(`a file that is cut short, or was left unclean, gives what it has: version ${fileVersion}`, (t) => {
    const { data } = killed();
    const short = run({ data: data.subarray(0, 14 * PAGE_SIZE) });
    t.deepEqual(short.lost, [{ gt: BigInt(short.pairs - 1) }]);
    t.regex(short.warnings[0], /cut short/);
    const unclean = run(killed({ durability: 'off' }));
    t.like(unclean, { changed: 10, pairs: 3000 });
    t.regex(unclean.warnings[0], /not closed/);
    t.is(new Set(unclean.warnings).size, unclean.warnings.length);
  });
}

for (const fileVersion of [1, 2]) {
  test(`the pages of a checkpoint whose log is lost are sound, if uncertain: version ${fileVersion}`, (t) => {
    const backend = faultBackend(memoryBackend());
    const index = open(backend, { fileVersion, pageSize: PAGE_SIZE });
    index.bulkLoad(times(3000, (key) => [key, key]));
    index.checkpoint();
    for (const value of [1, 2, 3]) index.transaction(() => times(100, (step) => index.put(30 * step, value)));
    const isRecord = ({ file, offset }) => file === 'data' && offset === PAGE_SIZE;
    backend.inject({ kind: 'kill', when: (call) => call.type === 'write' && isRecord(call) });
    t.throws(() => index.checkpoint(), { code: 'IO' });
    backend.heal();
    const [data, log] = [backend.contents('data'), backend.contents('log')];
    for (const files of [{ data }, { data, log: wrecked(log, [1]) }]) {
      const copy = memoryBackend();
      const { indexes, damagedPages, warnings } = salvage(backendWith(files), copy);
      t.deepEqual([indexes[0].pairs, damagedPages, open(copy).get(30)], [3000, [], 3n]);
      t.true(indexes[0].uncertain.length > 0);
      t.regex(warnings.join(), /A checkpoint of commits after \d+ had begun/);
    }
  });
}

test('salvage says so if a writer changes the file meanwhile', (t) => {
  for (const writes of [false, true]) {
    const backend = memoryBackend();
    const database = openDatabase(backend, { pageSize: PAGE_SIZE });
    const index = database.index('numbers');
    index.bulkLoad(times(2000, (rank) => [rank, rank]));
    const copy = memoryBackend();
    // The copy is locked once the leaves have been found, and before they are copied.
    const lock = () => {
      if (writes) index.deleteRange({ lt: 1000 });
      if (writes) database.checkpoint();
      return copy.lock();
    };
    const { warnings } = salvage(backend, {
      name: 'copy',
      lock,
      open: copy.open.bind(copy),
      remove: copy.remove.bind(copy),
    });
    t.deepEqual(
      warnings.map((warning) => /changed while it was being salvaged/.test(warning)),
      writes ? [true] : [],
    );
  }
});

test('an error about damage points to salvage', (t) => {
  const data = specimen(2, ['numbers']);
  for (const page of [0, 1, 4]) {
    t.throws(() => contentsOf(backendWith({ data: wrecked(data, [page]) })), { message: /aulid salvage/ });
  }
});

test('salvage warns if an index may be missing altogether', (t) => {
  const backend = faultBackend(memoryBackend());
  const database = openDatabase(backend, { pageSize: PAGE_SIZE });
  database.index('empty');
  const beforeCheckpoint = backend.contents('data');
  database.index('full').put(1, 1);
  database.close();
  const data = backend.contents('data');
  const pages = times(data.length / PAGE_SIZE, (page) => page).slice(1);
  const run = (bytes) => salvage(backendWith({ data: bytes }), memoryBackend());
  const catalog = pages.filter((page) => kindOf(data, page) === 21);
  t.regex(run(wrecked(data, catalog)).warnings.join(), /may be missing altogether/);
  for (const bytes of [beforeCheckpoint, wrecked(data, pages), wrecked(data, pages.slice(3))]) {
    const { indexes, warnings } = run(bytes);
    t.deepEqual(indexes, []);
    t.regex(warnings.join(), /No index was found/);
  }
});
