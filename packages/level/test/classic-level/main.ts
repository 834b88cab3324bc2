// Makes the same random calls on AulidLevel and on classic-level, which it installs under node_modules/.cache, and
// stops at the first answer that differs. The arguments are the first seed and the number of seeds.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { AulidLevel } from 'aulid/level';
import { Random } from '@aulid/backends';
import { fromNpm } from '../../../../scripts/runtimes/install.ts';
import { Caller, fill } from './calls.ts';

const CALLS_PER_SEED = 3000;

const [firstSeed = 1, seeds = 10] = process.argv.slice(2).map(Number);
const { ClassicLevel } = createRequire(import.meta.url)(
  join(await fromNpm('classic-level@3.0.0'), 'classic-level'),
) as {
  ClassicLevel: typeof AulidLevel;
};

/** Adds what a program can see of bytes besides their contents: their class, and what else their buffer holds. */
function observed(outcome: unknown): unknown {
  if (Array.isArray(outcome)) return outcome.map(observed);
  if (!(outcome instanceof Uint8Array)) return outcome;
  return { bytes: outcome, offset: outcome.byteOffset, bufferBytes: outcome.buffer.byteLength };
}

async function compare(seed: number, folder: string): Promise<void> {
  const databases = [AulidLevel, ClassicLevel].map(
    (Level, side) => new Level(join(folder, `${seed}-${side}`) + sep),
  );
  const callers: Caller[] = [];
  for (const db of databases) {
    const outer = db.sublevel('outer');
    const levels = [db, outer, outer.sublevel('inner')];
    for (const level of levels) await level.open();
    await fill(db);
    callers.push(new Caller({ db, levels, iterators: [], snapshots: [] }, new Random(seed)));
  }
  try {
    for (let call = 1; call <= CALLS_PER_SEED; call++) {
      const [ours, theirs] = [await callers[0].call(), await callers[1].call()];
      try {
        assert.deepEqual(observed(ours), observed(theirs));
      } catch (cause) {
        throw new Error(`Seed ${seed}, call ${call}: AULID's ${ours[0]} differs from classic-level's.`, {
          cause,
        });
      }
    }
    const everything = databases.map((db) => db.iterator({ keyEncoding: 'hex', valueEncoding: 'hex' }).all());
    assert.deepEqual(
      await everything[0],
      await everything[1],
      `Seed ${seed}: the entries differ in the end.`,
    );
  } finally {
    for (const db of databases) await db.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'aulid-classic-level-'));
try {
  for (let seed = firstSeed; seed < firstSeed + seeds; seed++) await compare(seed, folder);
  console.log(`${seeds * CALLS_PER_SEED} calls gave the same answers on both.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
