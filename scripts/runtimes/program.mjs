// What each runtime runs, as `program.mjs ROLE PATH`. It prints "ok", or the error.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname } from 'node:path';
import process from 'node:process';
import { open, openRemote } from 'aulid';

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

  /** Each runtime's `fetch` has its own ways with encodings and redirects. */
  async remote() {
    build(path, 1, 7);
    const bytes = readFileSync(path);
    const [encodings, paths] = [new Set(), []];
    const server = createServer(({ url, headers }, response) => {
      paths.push(url);
      encodings.add(headers['accept-encoding']);
      if (url === '/latest') return response.writeHead(302, { location: '/file' }).end();
      if (url === '/region') return response.writeHead(301, { 'x-amz-bucket-region': 'eu-west-1' }).end();
      const [first, last] = headers.range.match(/\d+/g).map(Number);
      const range = `bytes ${first}-${last}/${bytes.length}`;
      response.writeHead(206, { etag: '"1"', 'content-range': range, 'content-encoding': 'aws-chunked' });
      response.end(bytes.subarray(first, last + 1));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    try {
      const index = await (await openRemote(`${origin}/latest`)).index('main');
      assert.equal(await index.get(SIZE - 1), 7n);
      assert.deepEqual([[...encodings], paths.lastIndexOf('/latest')], [['identity'], 0]);
      await assert.rejects(openRemote(`${origin}/region`), /region eu-west-1/);
    } finally {
      server.close();
      server.closeAllConnections();
    }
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
