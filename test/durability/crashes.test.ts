import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { crashTest, crashTestAsync } from 'aulid/testkit';
import { appends, fragments, hotSpot, steepSpot } from './growth.ts';
import { LONG } from './script.ts';
import { INDEXES, STRUCTURES, times, tour } from './tour.ts';

/** For each version of the file. */
const TARGET = LONG ? 1_000_000 : 5000;
const LONG_MILLISECONDS = 4 * 3600 * 1000;
const SYNC_EVERY = 4;
const SEEDS_FOR_EVERY_LAYOUT = { 1: 12, 2: INDEXES.length };
/** In a tour of a database. */
const STEPS_BEFORE_COMPACTION = 11;

const noCrashes = () => ({ points: 0, crashes: 0, recoveryCrashes: 0 });
const totals = { 1: noCrashes(), 2: noCrashes() };

/** Crashes a script at every point. Returns each kind of modification that the index counts, and whether one was made. */
function crash(script, seed, made = {}, ways = {}) {
  const isRelaxed = script.options.durability === 'relaxed';
  let total;
  const report = crashTest({
    ...ways,
    seed,
    open: (backend) => script.open(backend),
    workload(file, acknowledge) {
      total = totals[file.fileVersion ?? file.format.fileVersion];
      for (const [done, step] of script.steps.entries()) {
        step(file);
        if (isRelaxed && (done + 1) % SYNC_EVERY === 0) file.sync();
        acknowledge();
        for (const index of script.indexesOf(file).values())
          for (const [kind, count] of Object.entries(index.stats().modifications)) made[kind] ||= count > 0;
      }
    },
    verify(file, { acknowledged, powerLost }) {
      const unsynced = isRelaxed && powerLost ? acknowledged % SYNC_EVERY : 0;
      script.verify(file, acknowledged - unsynced, acknowledged + 1);
    },
  });
  for (const name of Object.keys(total)) total[name] += report[name];
  return made;
}

const neverMade = (made) => Object.keys(made).filter((kind) => !made[kind]);

/** A large file is slow to verify, so the quick mode crashes in one way at each of its points. */
const crashLarge = (script, made) =>
  crash(script, 1, made, LONG ? {} : { crashes: ['tear'], recoveryCrashes: 0 });

test.serial('crashes across every modification of the B+-tree', (t) => {
  const made = crashLarge(hotSpot({ ...STRUCTURES.btree, checkpointPages: 100 }, 1, 640));
  t.deepEqual(neverMade(made), []);
  t.true(made.rootCollapses);
});

test.serial('crashes across every node conversion and rebuild of AULID', (t) => {
  const made = {};
  crashLarge(hotSpot({ ...STRUCTURES.paper, checkpointPages: 100 }, 1, 640), made);
  // A packed array of 64 entries does not fit in a smaller page.
  crashLarge(hotSpot({ ...STRUCTURES.paper, pageSize: 1024, durability: 'relaxed' }, 1, 200), made);
  t.deepEqual(neverMade(made), ['toTallTree', 'segmentAppends', 'segmentMerges']);

  const byDefault = crashLarge(hotSpot({ ...STRUCTURES.aulid, checkpointPages: 100 }, 1, 640));
  crashLarge(appends(STRUCTURES.aulid), byDefault);
  crashLarge(steepSpot({ ...STRUCTURES.aulid, durability: 'relaxed' }, 1), byDefault);
  t.like(byDefault, {
    toTwoLayer: true,
    toTallTree: true,
    rebuilds: true,
    segmentAppends: true,
    segmentMerges: true,
  });
});

const crashVersion2 = (scriptOf, options, made) =>
  crashLarge(scriptOf({ fileVersion: 2, checkpointPages: 100, ...options }, 1, 640), made);

for (const options of [STRUCTURES.btree, { keys: 'string', ...STRUCTURES.btree }, { keys: 'string' }]) {
  test.serial(`crashes across every modification of version 2's B+-tree: ${JSON.stringify(options)}`, (t) => {
    const made = crashVersion2(hotSpot, options);
    t.deepEqual(neverMade(made), []);
    t.true(made.rootCollapses);
  });
}

test.serial("crashes across the node conversions and rebuilds of version 2's AULID", (t) => {
  const made = crashVersion2(hotSpot, STRUCTURES.paper);
  crashVersion2(hotSpot, STRUCTURES.aulid, made);
  crashVersion2(appends, STRUCTURES.aulid, made);
  t.deepEqual(neverMade(made), ['toPacked64', 'toTallTree']);
});

for (const keys of ['uint64', 'string']) {
  test.serial(`crashes while one-read models are fitted, changed and freed: ${keys}`, (t) => {
    const made = crashLarge(hotSpot({ tuning: 'one-read', keys, checkpointPages: 100 }, 1, 320));
    t.like(made, { leafSplits: true, leafMerges: true, leafBorrows: true });
  });
}

test.serial('crashes while fragment pages fill, empty and are freed', (t) => {
  t.true(crashLarge(fragments({ poolPages: 8, checkpointPages: 40 })).leafSplits);
});

/** The lengths of the lists have no common factor, so that seeds run through their combinations. */
function optionsOf(version, seed) {
  const pick = (...choices) => choices[seed % choices.length];
  const store = {
    poolPages: pick(0, 1000, 3, 0, 8, 1000, 2),
    durability: seed % 11 < 4 ? 'relaxed' : 'full',
    checkpointPages: 1 + 4 * (seed % 13),
  };
  if (version === 1) {
    return {
      ...store,
      ...pick(...Object.values(STRUCTURES)),
      ...pick({}, { values: 'bytes' }, { values: 'string' }, { values: 'json' }),
      duplicates: pick(false, true, false, false, true),
    };
  }
  // In a larger page, a crash can tear a page, and a commit can end within one.
  const pageSize = pick(512, 512, 1024, 512, 2048);
  const indexes = times(2 + (seed % 2), (at) => INDEXES[(seed + 3 * at) % INDEXES.length]);
  return { ...store, pageSize, ...(seed % 3 === 0 ? { indexes } : { fileVersion: 2, ...indexes[0] }) };
}

for (const [version, total] of [1, 2].map((number) => [number, totals[number]])) {
  test.serial(
    `version ${version}: at least ${TARGET} crashes, over every layout, pool and mode`,
    async (t) => {
      if (LONG) t.timeout(LONG_MILLISECONDS);
      // Lets the runner hear of that before the loop blocks.
      await setImmediate();
      for (let seed = 0; seed < SEEDS_FOR_EVERY_LAYOUT[version] || total.crashes < TARGET; seed++) {
        const options = optionsOf(version, seed);
        const isDeep = LONG && seed % 211 === 0 && options.indexes === undefined;
        const script = isDeep ? hotSpot({ ...options, values: 'string' }, seed, 640) : tour(options, seed);
        t.notThrows(() => crash(script, seed), JSON.stringify(options));
      }
    },
  );

  test.serial(
    `version ${version}: at least ${TARGET} points, the further ones with one crash each`,
    async (t) => {
      if (LONG) t.timeout(LONG_MILLISECONDS);
      await setImmediate();
      const kinds = ['lose-some', 'tear', 'garble'];
      // Seeds beyond those above. The kind changes with every third, so that each structure meets each.
      for (let seed = TARGET; total.points < TARGET; seed++) {
        const options = optionsOf(version, seed);
        const ways = { crashes: [kinds[Math.floor(seed / 3) % kinds.length]], recoveryCrashes: 0 };
        t.notThrows(
          () => crash(tour(options, seed), seed, {}, ways),
          JSON.stringify({ ...options, ...ways }),
        );
        if (LONG && seed % 50 === 0) console.log(`version ${version}: ${total.points} points`);
      }
      t.true(total.points >= TARGET);
      t.log(total);
    },
  );
}

test.serial(
  'crashes while commits across indexes share their syncs, and checkpoints run behind them',
  async (t) => {
    for (let seed = 0; seed < (LONG ? 300 : 3); seed += 3) {
      const script = tour({ ...optionsOf(2, seed), checkpointPages: 12 }, seed);
      const steps = script.steps.slice(0, STEPS_BEFORE_COMPACTION);
      const report = await crashTestAsync({
        seed,
        open: (backend) => script.open(backend),
        async workload(database, acknowledge) {
          for (let at = 0; at < steps.length; at += SYNC_EVERY) {
            const start = (step) => database.transactionAsync(() => step(database)).then(acknowledge);
            await Promise.all(steps.slice(at, at + SYNC_EVERY).map(start));
          }
        },
        verify: (database, { acknowledged }) =>
          script.verify(database, acknowledged, acknowledged + SYNC_EVERY),
      });
      t.true(report.points > 20);
    }
  },
);
