// A reader of version 2's catalog and leaves that knows only what docs/format.md says.
import test from 'ava';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';

const PAGE_SIZE = 512;
const STATE_BYTES = 240;

const pageOf = (file, number) => file.subarray(number * PAGE_SIZE, (number + 1) * PAGE_SIZE);

function narrow(leaf, at, width, baseAt) {
  const distance = Buffer.concat([leaf.subarray(at, at + width)], 8).readBigUInt64LE();
  return leaf.readBigUInt64LE(baseAt) + distance;
}

function fragmentAt(file, page, slot) {
  const size = PAGE_SIZE / 64;
  const at = 24 + Math.floor((PAGE_SIZE - 24) / (size + 1)) + slot * size;
  return pageOf(file, page).subarray(at, at + size);
}

function tagged(file, bytes) {
  const [count, first] = bytes[0] & 1 ? [bytes.readUInt32LE(1), bytes.readUInt32LE(5)] : [0, 0];
  const pages = Array.from({ length: Math.ceil(count / (PAGE_SIZE - 16)) }, (_, part) =>
    pageOf(file, first + part).subarray(16),
  );
  const rest = bytes.subarray(bytes[0] & 1 ? 9 : 1);
  const ending = bytes[0] & 2 ? [rest.subarray(5), fragmentAt(file, rest.readUInt32LE(), rest[4])] : [rest];
  return Buffer.concat([Buffer.concat(pages, count), ...ending]);
}

function pairAt(file, leaf, slot, keyBefore) {
  const kind = leaf[14];
  if (kind === 18) {
    const at = 48 + slot * (leaf[18] + leaf[19]);
    return [narrow(leaf, at, leaf[18], 32), narrow(leaf, at + leaf[18], leaf[19], 40)];
  }
  const [header, rowBytes] = { 19: [40, 2 + leaf[18]], 20: [42, 2], 21: [32, 4] }[kind];
  const prefix = leaf.subarray(header, header + (kind === 19 ? 0 : leaf.readUInt16LE(18)));
  const row = header + prefix.length + slot * rowBytes;
  const start = PAGE_SIZE - leaf.readUInt16LE(row);
  const end = PAGE_SIZE - (slot === 0 ? 0 : leaf.readUInt16LE(row - rowBytes));
  if (kind === 19) return [narrow(leaf, row + 2, leaf[18], 32), tagged(file, leaf.subarray(start, end))];
  const valueAt = kind === 20 ? end - leaf[40] : start + leaf.readUInt16LE(row + 2);
  const shared = leaf[start] === 0 ? [] : [keyBefore.subarray(prefix.length, prefix.length + leaf[start])];
  return [
    Buffer.concat([prefix, ...shared, leaf.subarray(start + 1, valueAt)]),
    kind === 20 ? narrow(leaf, valueAt, leaf[40], 32) : tagged(file, leaf.subarray(valueAt, end)),
  ];
}

function pairsOf(file, state) {
  const pairs = [];
  for (let number = state.readUInt32LE(0); number !== 0;) {
    const leaf = pageOf(file, number);
    if (leaf.readUInt32LE(28) !== state.readUInt32LE(56)) throw new Error(`Leaf ${number} has another id.`);
    for (let slot = 0; slot < leaf.readUInt16LE(16); slot++)
      pairs.push(pairAt(file, leaf, slot, pairs.at(-1)?.[0]));
    number = leaf.readUInt32LE(24);
  }
  return pairs;
}

/** Writes pairs to a new database, and reads its one index back from the bytes. */
function stored(options, pairs) {
  const backend = faultBackend(memoryBackend());
  const db = openDatabase(backend, { pageSize: PAGE_SIZE });
  db.transaction(() => pairs.forEach(([key, value]) => db.index('sample', options).put(key, value)));
  db.close();
  const file = Buffer.from(backend.contents('data'));
  const state = pageOf(file, 1).subarray(64);
  const [[[name, entry]], [[, spare]]] = [8, 72].map((offset) => pairsOf(file, state.subarray(offset)));
  return { name, entry, spare, pairs: pairsOf(file, entry) };
}

const RANKS = Array.from({ length: 120 }, (_, rank) => rank);
const INTEGERS = RANKS.map((rank) => 2n ** 40n + BigInt(rank) ** 5n);
const BYTE_KEYS = RANKS.map((rank) => Buffer.from(`shared/${rank % 7}/in common/${rank}`)).sort(
  Buffer.compare,
);
const BYTE_VALUES = RANKS.map((rank) => Buffer.alloc(rank % 10 === 0 ? 83 * rank : rank, `${rank}abc`));

test('the four layouts of a leaf are as the page says', (t) => {
  const columns = { uint64: [INTEGERS, INTEGERS.toReversed()], bytes: [BYTE_KEYS, BYTE_VALUES] };
  for (const keys of ['uint64', 'bytes']) {
    for (const values of ['uint64', 'bytes']) {
      const pairs = RANKS.map((rank) => [columns[keys][0][rank], columns[values][1][rank]]);
      const shuffled = RANKS.map((rank) => pairs[(rank * 49) % RANKS.length]);
      t.deepEqual(stored({ keys, values }, shuffled).pairs, pairs);
    }
  }
});

test('fragments are as the page says', (t) => {
  const pairs = RANKS.map((rank) => [BigInt(rank), Buffer.alloc(rank % 3 === 0 ? 715 : 227, `${rank}abc`)]);
  const { entry, pairs: found } = stored({ values: 'bytes' }, pairs);
  t.deepEqual(found, pairs);
  t.is(entry.readUInt32LE(12), 40 + 3, 'overflow pages and fragment pages');
  t.not(entry.readUInt32LE(60), 0);
});

test('the catalog is as the page says', (t) => {
  const { name, entry, spare } = stored({ keys: ['ip'], values: 'json' }, [[['::1'], null]]);
  const schema = { structure: 'aulid', keys: ['ip'], values: 'json', duplicates: false };
  t.is(`${name}`, 'sample');
  t.deepEqual(JSON.parse(entry.subarray(STATE_BYTES)), schema);
  t.deepEqual([entry.readUInt32LE(8), entry.readDoubleLE(16), entry.readUInt32LE(56)], [1, 1, 16]);
  t.is(entry.readUInt32LE(96), entry.readUInt32LE(0), 'with no branches, the router names the only leaf');
  t.deepEqual(spare, Buffer.from(entry).fill(0, 0, 56).fill(0, 60, STATE_BYTES));
});

test('keys and values are encoded as the page says', (t) => {
  const keyOf = (keys, key) => stored({ keys }, [[key, 0]]).pairs[0][0].toString('hex');
  t.is(keyOf(['string', 'uint64'], ['a', 258]), '61000000000000000102');
  t.is(keyOf(['bytes', ['int64']], [Buffer.of(0, 1, 2), [-1]]), '0101010202007fffffffffffffff');
  t.is(keyOf('ip', '1.2.3.4'), '00000000000000000000ffff01020304');
  t.is(keyOf('uuid', '123e4567-e89b-12d3-a456-426614174000'), '123e4567e89b12d3a456426614174000');

  const valueOf = (values, value) => stored({ values }, [[0, value]]).pairs[0][1];
  t.is(valueOf('int64', -1), 2n ** 63n - 1n);
  t.is(valueOf('float64', NaN), 0x7ff8n << 48n);
});
