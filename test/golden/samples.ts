// What the files in each version's folder hold. Released files never change, so neither may a sample.

const hex = (rank, digits) => rank.toString(16).padStart(digits, '0');

const KEYS = {
  uint64: (rank) => 2n ** 63n + rank,
  int64: (rank) => rank - 2n ** 44n,
  float64: (rank) => Number(rank - 2n ** 44n) / 8,
  date: (rank) => new Date(Number(rank - 2n ** 44n)),
  string: (rank) => (rank === 0n ? '' : `é\0/${hex(rank, 12)}${'😀'.repeat(Number(rank % 5n))}`),
  bytes: (rank) => Buffer.from(`00ff${hex(rank, 12)}${'00'.repeat(Number(rank % 3n))}`, 'hex'),
  uuid: (rank) => `${hex(rank, 12).replace(/.{8}/, '$&-')}-4abc-8def-0123456789ab`,
  ip: (rank) => (rank < 256n ? `192.0.2.${rank}` : `2001:db8:1:2${hex(rank, 12).replace(/.../g, ':f$&')}`),
};

/** Only the first element of a tuple decides its order. */
const keyOf = (type, rank) =>
  Array.isArray(type) ? type.map((part) => keyOf(part, rank)) : KEYS[type](rank);

/** Every hundredth value is long enough for overflow pages. */
const text = (serial) => `é${serial}`.repeat(serial % 100 === 1 ? 300 : serial % 3);

const VALUES = {
  uint64: (serial) => 2n ** 64n - 1n - BigInt(serial),
  int64: (serial) => BigInt(serial) ** 3n - 1000n,
  float64: (serial) => 1 / (serial - 7),
  bytes: (serial) => Buffer.from(text(serial)),
  string: text,
  json: (serial) => ({ serial, text: [text(serial), null] }),
};

const small = { pageSize: 512, duplicates: false };
/** Rebuilds are put off so that deep nodes stay. */
const DEEP = { alpha: 1, beta: 16 };
const DEEP_PAPER = { ...DEEP, inlineConflicts: false, fences: false, segmentedRoot: false };
const MANY_ROOTS = { beta: 8 };
const ONE_READ = { oneRead: true };

export const SAMPLES = {
  'aulid-uint64': { structure: 'aulid', keys: 'uint64', values: 'uint64', duplicates: false, pageSize: 4096 },
  'aulid-bytes': { ...small, structure: 'aulid', keys: 'int64', values: 'bytes' },
  'aulid-string': { ...small, structure: 'aulid', keys: 'float64', values: 'string' },
  'aulid-json': { ...small, structure: 'aulid', keys: 'date', values: 'json', duplicates: true },
  'paper-uint64': { ...small, structure: 'aulid', keys: 'uint64', values: 'uint64', tuning: DEEP_PAPER },
  'tall-uint64': { ...small, structure: 'aulid', keys: 'uint64', values: 'uint64', tuning: DEEP },
  'btree-uint64': { ...small, structure: 'btree', keys: 'date', values: 'uint64', duplicates: true },
  'btree-bytes': { ...small, structure: 'btree', keys: 'float64', values: 'bytes' },
  'btree-string': { ...small, structure: 'btree', keys: 'int64', values: 'string' },
  'btree-json': { ...small, structure: 'btree', keys: 'uint64', values: 'json' },
  'unreplayed-log': { ...small, structure: 'aulid', keys: 'uint64', values: 'string' },
};

const indexOf = (structure, keys, values, more) => ({ structure, keys, values, duplicates: false, ...more });

const HALF_PAGES = indexOf('aulid', 'uint64', 'string');
/** Each gives up a fragment, some after an overflow page. */
const halfPage = (serial) => `${serial}`.padEnd(serial % 20 === 1 ? 715 : 227, `,${serial}`);

/** The files of version 2: a page size, and indexes by name. */
export const DATABASES = {
  'number-keys': {
    pageSize: 512,
    indexes: {
      uint64: indexOf('aulid', 'uint64', 'int64'),
      int64: indexOf('btree', 'int64', 'float64', { duplicates: true }),
      float64: indexOf('btree', 'float64', 'bytes'),
      date: indexOf('aulid', 'date', 'json', { duplicates: true }),
    },
  },
  'byte-keys': {
    pageSize: 512,
    indexes: {
      string: indexOf('aulid', 'string', 'string'),
      bytes: indexOf('btree', 'bytes', 'uint64', { duplicates: true }),
      uuid: indexOf('btree', 'uuid', 'bytes'),
      ip: indexOf('aulid', 'ip', 'int64'),
      'tuple é': indexOf('aulid', ['string', ['date', 'bytes'], 'float64'], 'float64'),
    },
  },
  'deep-routers': {
    pageSize: 512,
    indexes: {
      paper: indexOf('aulid', 'uint64', 'float64', { tuning: DEEP_PAPER }),
      'many roots': indexOf('aulid', 'uint64', 'float64', { tuning: MANY_ROOTS }),
    },
  },
  'one-read': {
    pageSize: 512,
    indexes: {
      uint64: indexOf('aulid', 'uint64', 'string', { tuning: ONE_READ }),
      float64: indexOf('aulid', 'float64', 'json', { tuning: ONE_READ, duplicates: true }),
      string: indexOf('aulid', 'string', 'string', { tuning: ONE_READ }),
      uuid: indexOf('aulid', 'uuid', 'bytes', { tuning: ONE_READ }),
    },
  },
  fragments: { pageSize: 512, indexes: { main: HALF_PAGES } },
  'large-pages': { pageSize: 4096, indexes: { main: indexOf('aulid', 'uint64', 'uint64') } },
  'unreplayed-log': {
    pageSize: 512,
    indexes: { main: indexOf('aulid', 'uint64', 'uint64'), words: indexOf('aulid', 'string', 'string') },
  },
};

/** Clusters of these sizes lie far apart. The large ones grow each kind of node. */
function clustersOf({ tuning }) {
  const large = new Map([
    [DEEP, [5000]],
    [DEEP_PAPER, [900, 3000]],
    [MANY_ROOTS, [5000, 4000]],
    [ONE_READ, [900]],
  ]);
  return [...Array(200).fill(1), 100, ...(large.get(tuning) ?? [])];
}

/** A sample's pairs in key order, each marked with whether it is a cluster's first. */
export function pairsOf(options) {
  const pairs = [];
  const valueOf = options === HALF_PAGES ? halfPage : VALUES[options.values];
  clustersOf(options).forEach((size, cluster) => {
    for (let member = 0; member < size; member++) {
      const offset = options.duplicates ? Math.floor(member / 50) : member;
      // Gaps that double every 140 keys defeat a line.
      const gap = [DEEP, MANY_ROOTS].includes(options.tuning) ? 2n ** BigInt(Math.floor(member / 140)) : 0n;
      const rank = BigInt((cluster * 67) % 203) * 2n ** 37n + BigInt(offset) + gap;
      pairs.push({ rank, value: valueOf(pairs.length), isFirst: member === 0 });
    }
  });
  pairs.sort((left, right) => Number(left.rank - right.rank));
  return pairs.map(({ rank, value, isFirst }) => ({ key: keyOf(options.keys, rank), value, isFirst }));
}

/** Keys above those of every sample. */
export function spareKeys(options) {
  return Array.from({ length: 400 }, (_, at) => keyOf(options.keys, 2n ** 46n + BigInt(at)));
}
