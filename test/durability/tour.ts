import { Random } from '@aulid/backends';
import { Script } from './script.ts';

export const STRUCTURES = {
  btree: { structure: 'btree' },
  aulid: { structure: 'aulid' },
  paper: { structure: 'aulid', tuning: 'paper' },
};

/** Between them, every leaf layout and every router of version 2, and every type of key that it adds. */
export const INDEXES = [
  { keys: 'string', values: 'string' },
  { values: 'int64' },
  { keys: ['string', 'date'], values: 'float64', structure: 'btree' },
  { values: 'json', structure: 'btree', duplicates: true },
  { keys: 'uuid', values: 'bytes' },
  { keys: 'ip', duplicates: true },
  { values: 'bytes', tuning: 'paper' },
  { keys: 'bytes', values: 'json', structure: 'btree', duplicates: true },
];

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** Writes at random places, to the index that `script` has in use. */
function randomWrites(script, seed) {
  const random = new Random(seed);
  const leafPairs = () => (/64$/.test(script.format.values ?? 'uint64') ? 30 : 6);
  const anyKey = () => BigInt(random.below(1000) * 1000);
  return {
    anyKey,
    heldKey: () => script.ranks[random.below(script.ranks.length)] ?? 0n,
    load: (leaves) =>
      script.bulkLoad([...BigUint64Array.from(new Set(times(leaves * leafPairs(), anyKey))).sort()], 0.9),
    putCluster() {
      const first = anyKey();
      times(leafPairs() + 4, (at) => script.put(first + BigInt(script.format.duplicates ? at % 2 : at)));
    },
    deleteMost: () => script.ranks.forEach((rank) => random.chance(0.6) && script.delete(rank)),
  };
}

/**
 * A little of everything on a small index: a bulk load, single writes, transactions that split and merge
 * leaves, rollbacks and a compaction. With the option `indexes`, it is `tourOfDatabase`.
 */
export function tour(options, seed, rounds = 2) {
  if (options.indexes !== undefined) return tourOfDatabase(options, seed);
  const script = new Script(options);
  const { anyKey, heldKey, load, putCluster, deleteMost } = randomWrites(script, seed);
  load(4);
  for (let round = 0; round < rounds; round++) {
    script.put(anyKey());
    script.transaction(putCluster);
    script.put(heldKey());
    script.rolledBack(putCluster);
    script.transaction(() => {
      times(4, () => script.put(heldKey()));
      script.rolledBack(() => script.deleteRange(0n, heldKey()));
      script.transaction(putCluster);
    });
    script.delete(heldKey());
    script.transaction(deleteMost);
    const from = anyKey();
    script.deleteRange(from, from + 200_000n);
    if (round === 0) script.compact();
  }
  return script;
}

/** Commits across two or more indexes, which are also created, cleared and dropped, in and out of transactions. */
function tourOfDatabase(options, seed) {
  const script = new Script(options);
  const { anyKey, heldKey, load, putCluster, deleteMost } = randomWrites(script, seed);
  const { indexes } = options;
  const names = indexes.map((_, at) => `index ${at}`);
  const inEach = (write) => names.forEach((name) => (script.use(name), write()));
  const replace = (name, format) => {
    script.drop(name);
    script.create(name, format);
    putCluster();
  };

  script.create(names[0], indexes[0]);
  load(2);
  script.transaction(() =>
    names.slice(1).forEach((name, at) => (script.create(name, indexes[at + 1]), load(2))),
  );
  script.transaction(() => inEach(() => script.put(anyKey())));
  script.rolledBack(() => replace(names[0], indexes[1]));
  script.transaction(() => {
    inEach(putCluster);
    script.rolledBack(() => replace(names[1], indexes[0]));
    script.transaction(() => script.create('short-lived', indexes[1]));
    putCluster();
  });
  script.transaction(() => inEach(() => script.put(heldKey())));
  script.drop('short-lived');
  script.transaction(() => inEach(() => script.delete(heldKey())));
  script.transaction(() => replace(names[0], indexes[1]));
  script.transaction(() => inEach(deleteMost));
  script.compact();
  script.clear();
  script.transaction(() => inEach(() => script.put(anyKey())));
  return script;
}
