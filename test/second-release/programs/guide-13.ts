import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { openDatabase, openRemote } from 'aulid';

const db = openDatabase('cities.aulid');
db.index('names', { values: 'string' }).bulkLoad(
  Array.from({ length: 50_000 }, (_, id) => [id, `City ${id}`]),
);
db.compact();
db.close();

const file = readFileSync('cities.aulid');
const server = createServer((request, response) => {
  const [first, last] = (request.headers.range?.match(/\d+/g) ?? []).map(Number);
  const part = file.subarray(first, last + 1);
  const range = `bytes ${first}-${first + part.length - 1}/${file.length}`;
  response.writeHead(206, { 'content-range': range, etag: '"2025-06"' }).end(part);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/cities.aulid`;

// On each reader: open once, and keep the handle.
const remote = await openRemote(url);
const names = await remote.index('names', { values: 'string' });
assert.equal(await names.get(41_042), 'City 41042');
assert.deepEqual(await names.getMany([7, 50_000]), ['City 7', undefined]);
for await (const [id, name] of names.range({ gte: 30_000, limit: 3 })) assert.equal(name, `City ${id}`);

await remote.close();
server.close();
