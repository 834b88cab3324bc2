// What each runtime runs, as `program.mjs ROLE PATH`. It prints "ok", or the error.
import assert from 'node:assert/strict';
import { copyFileSync, readdirSync, renameSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import process from 'node:process';
import { open } from 'aulid';

const [role, path] = process.argv.slice(2);
const SIZE = 20_000;

function build(file, fileVersion, value) {
  const index = open(file, { fileVersion });
  index.bulkLoad(Array.from({ length: SIZE }, (_, key) => [key, value]));
  index.close();
}

const ROLES = {
  /** Commits, checkpoints and compaction beside a reader, and a table that is replaced under it. */
  tour() {
    for (const fileVersion of [1, 2]) {
      const file = `${path}.${fileVersion}`;
      build(file, fileVersion, 1);
      const reader = open(file, { readOnly: true, poolPages: 0 });
      for (const durability of ['full', 'relaxed', 'off']) {
        const writer = open(file, { durability, checkpointPages: 8 });
        for (let key = 0; key < SIZE; key += 1000) writer.put(key, writer.get(key) + 1n);
        if (durability === 'full') reader.refresh();
        writer.compact();
        writer.close();
      }
      reader.refresh();
      reader.check();
      assert.deepEqual(
        [reader.size, reader.get(1000), reader.floor(SIZE)],
        [SIZE, 4n, [BigInt(SIZE - 1), 1n]],
      );

      build(`${file}.next`, fileVersion, 7);
      copyFileSync(`${file}.next`, file);
      assert.equal(reader.get(5000), 7n);
      if (process.platform !== 'win32') {
        build(`${file}.last`, fileVersion, 8);
        renameSync(`${file}.last`, file);
        reader.refresh();
        assert.equal(reader.get(5000), 8n);
      }
      reader.close();
    }
    const left = readdirSync(dirname(path)).map((name) => name.replace(basename(path), ''));
    assert.deepEqual(left.sort(), ['.1', '.1.next', '.2', '.2.next']);
  },

  text() {
    const index = open(path, { values: 'string' });
    index.transaction(() => {
      for (let key = 0; key < 5 * SIZE; key++) index.put(key, 'Müller');
    });
    assert.equal([...index].filter(([, name]) => name !== 'Müller').length, 0);
  },

  write() {
    const index = open(path);
    assert.equal(index.get(5), 5n);
    index.close();
  },

  read() {
    assert.equal(open(path, { readOnly: true }).get(5), 5n);
  },

  hold() {
    open(path).put(5, 5);
    assert.throws(() => open(path), { code: 'LOCKED' });
    setTimeout(() => {}, 60_000);
  },
};

try {
  await ROLES[role]();
  console.log('ok');
} catch (error) {
  console.log(`${error.code}: ${error.message}`);
}
