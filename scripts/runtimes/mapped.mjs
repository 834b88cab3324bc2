// Tries `mappedBackend`, as `mapped.mjs PATH COMMAND...`, where the command starts this runtime. It prints "ok".
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { directBackend, mappedBackend, open, openDatabase, upgrade } from 'aulid';
import { checkBackend } from 'aulid/testkit';

const [path, ...command] = process.argv.slice(2);
const SIZE = 30_000;
const pairs = (count) => Array.from({ length: count }, (_, key) => [key, key]);
const isMapped = (file) => readFileSync('/proc/self/maps', 'utf8').includes(`${file}\n`);

/** Looks up keys all over the file until told to stop. It seldom refreshes, and now and then opens the file anew. */
function read(file, reopens) {
  for (let round = 0; !existsSync(`${file}.stop`); round++) {
    const index = open(mappedBackend(file), { readOnly: true, poolPages: 0 });
    for (let step = 0; step < 3000 || (!reopens && !existsSync(`${file}.stop`)); step++) {
      const key = (step * 7919) % SIZE;
      const value = index.get(key);
      assert.ok(value === BigInt(key) || (value === undefined && key >= 1000));
      if (round === 0 && step === 10) console.log(isMapped(file));
    }
    index.close();
  }
}

async function startReader(file, role) {
  const [program, ...flags] = command;
  const child = spawn(program, [...flags, fileURLToPath(import.meta.url), file, role], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), ended]);
  assert.match(String(output), /true/);
  return { child, ended };
}

async function cutUnderReaders(file) {
  const first = open(file, { fileVersion: 1 });
  first.bulkLoad(pairs(SIZE));
  first.close();
  const readers = [await startReader(file, 'stay'), await startReader(file, 'reopen')];
  upgrade(file);
  for (let round = 0; round < 20; round++) {
    // From here on only new claims race with the cuts, and the file does shrink.
    if (round === 5) readers[0].child.kill('SIGKILL');
    const writer = open(round % 2 === 0 ? file : mappedBackend(file), { durability: 'relaxed' });
    writer.deleteRange({ gte: 1000 });
    writer.compact();
    if (round < 19) writer.transaction(() => pairs(SIZE).forEach(([key]) => writer.put(key, key)));
    writer.close();
  }
  writeFileSync(`${file}.stop`, '');
  assert.deepEqual(await readers[0].ended, [null, 'SIGKILL']);
  assert.deepEqual(await readers[1].ended, [0, null]);
  const last = open(file);
  last.check();
  last.close();
  assert.ok(statSync(file).size < 65_536);
  // No claim is left. The killed reader may have had a lease, which takes ten seconds to lapse.
  const shelf = `${file}-readers`;
  const beside = readdirSync(dirname(file)).filter((name) => name.startsWith(basename(file)));
  const left = beside.flatMap((name) => (name === basename(shelf) ? readdirSync(shelf) : name));
  const lasting = left.filter((name) => !/^(lease|saved)-/.test(name));
  assert.deepEqual(lasting.sort(), [basename(file), `${basename(file)}.stop`]);
}

/** Mapped handles that write, grow the file past what they have claimed, share it, and shrink it under each other. */
async function useInOneThread(file) {
  const backend = mappedBackend(file);
  const options = { shared: true, poolPages: 8, checkpointPages: 16 };
  const databases = [backend, mappedBackend(file)].map((each) => openDatabase(each, options));
  const [left, right] = databases.map((database) => database.index('main'));
  left.bulkLoad(pairs(SIZE));
  for (let key = 0; key < SIZE; key += 97)
    assert.equal(left.get((key * 7919) % SIZE), BigInt((key * 7919) % SIZE));
  right.put(97, 1);
  assert.deepEqual([backend.mode, isMapped(file)], ['mapped', true]);
  right.deleteRange({ gte: 1000 });
  databases[1].compact();
  assert.ok(statSync(file).size < 65_536);
  await left.preload({});
  assert.deepEqual([left.get(97), left.get(98), left.get(5000)], [1n, 98n, undefined]);
  for (const database of databases) database.close();
  assert.equal(isMapped(file), false);

  const direct = open(directBackend(file));
  await direct.preload({});
  direct.close();
}

if (command[0] === 'stay' || command[0] === 'reopen') {
  read(path, command[0] === 'reopen');
} else {
  let count = 0;
  checkBackend(() => mappedBackend(`${path}.duty${count++}`));
  await useInOneThread(`${path}.shared`);
  await cutUnderReaders(`${path}.cut`);
  console.log('ok');
}
