import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { openDatabase, openRemote, type RemoteFetch, type RemoteIndex } from 'aulid';
import type { Nginx } from './nginx.ts';
import type { ObjectStore } from './seaweedfs.ts';
import type { Server } from './server-process.ts';

export type Checks = Record<string, () => Promise<void>>;

const PAIRS = 300_000;
const SHAPE = { keys: 'string', values: 'string' } as const;

const keyAt = (rank: number): string => `key ${String(rank).padStart(6, '0')}`;
const valueAt = (rank: number, edition = 'first'): string => `${edition} value of ${rank}`;

export interface Files {
  readonly folder: string;
  readonly first: string;
  /** As long as the first, with other values. */
  readonly other: string;
}

export function createFiles(folder: string): Files {
  const [first, other] = ['first', 'other'].map((edition) => {
    const path = join(folder, `${edition}.aulid`);
    const db = openDatabase(path);
    db.index('main', SHAPE).bulkLoad(
      Array.from({ length: PAIRS }, (_, rank) => [keyAt(rank), valueAt(rank, edition)]),
    );
    db.compact();
    db.close();
    return path;
  });
  return { folder, first, other };
}

async function openIndex(url: string, fetch?: RemoteFetch): Promise<RemoteIndex<'string', 'string'>> {
  return (await openRemote(url, { fetch })).index('main', SHAPE);
}

async function checkReads(url: string, fetch?: RemoteFetch): Promise<void> {
  let requests = 0;
  const takeRequests = (): number => [requests, (requests = 0)][0];
  const logger = { debug: () => void requests++, info() {}, warn() {}, error() {} };
  const index = await (await openRemote(url, { fetch, logger })).index('main', SHAPE);
  assert.equal(takeRequests(), 1);
  assert.deepEqual([await index.get(keyAt(150_000)), takeRequests()], [valueAt(150_000), 2]);
  assert.deepEqual([await index.get(keyAt(150_300)), takeRequests()], [valueAt(150_300), 1]);

  let rank = 170_000;
  for await (const pair of index.range({ gte: keyAt(rank), limit: 100_000 })) {
    assert.deepEqual(pair, [keyAt(rank), valueAt(rank++)]);
  }
  assert.equal(rank, 270_000);
  assert.ok(takeRequests() <= 15);

  const ranks = Array.from({ length: 100 }, (_, at) => at * 1499);
  assert.deepEqual(
    await index.getMany(ranks.map(keyAt)),
    ranks.map((each) => valueAt(each)),
  );
  assert.deepEqual(await index.last(), [keyAt(PAIRS - 1), valueAt(PAIRS - 1)]);
}

async function checkReplacement(server: Server, files: Files, route = (url: string) => url): Promise<void> {
  const url = route(await server.publish('replaced.aulid', files.first));
  const index = await openIndex(url, server.fetch);
  assert.equal(await index.get(keyAt(100_000)), valueAt(100_000));
  await server.publish('replaced.aulid', files.other);
  await assert.rejects(index.get(keyAt(200_000)), { code: 'FILE_REPLACED' });
  assert.equal(await (await openIndex(url, server.fetch)).get(keyAt(200_000)), valueAt(200_000, 'other'));
}

function commonChecks(server: Server, files: Files, url: string): Checks {
  return {
    'reads, in the stated number of requests': () => checkReads(url, server.fetch),
    'notices a replaced file': () => checkReplacement(server, files),
    'names a missing file': () =>
      assert.rejects(openIndex(`${url}.missing`, server.fetch), { code: 'NOT_FOUND' }),
    async 'reads a file that is shorter than the first request, and refuses an empty one'() {
      const path = join(files.folder, 'short.aulid');
      writeFileSync(path, '');
      await assert.rejects(openIndex(await server.publish('empty.aulid', path), server.fetch), {
        code: 'NOT_AN_INDEX',
      });
      const db = openDatabase(path);
      db.index('main', SHAPE).put('key', 'value');
      db.close();
      assert.equal(
        await (await openIndex(await server.publish('short.aulid', path), server.fetch)).get('key'),
        'value',
      );
    },
  };
}

export async function nginxChecks(nginx: Nginx, files: Files): Promise<Checks> {
  const url = await nginx.publish('table.aulid', files.first);
  return {
    ...commonChecks(nginx, files, url),
    'notices a replaced file without ETags': () =>
      checkReplacement(nginx, files, (each) => nginx.via('no-etag', each)),
    'reads with gzip on': () => checkReads(nginx.via('gzip', url)),
    'names a server without ranges': () =>
      assert.rejects(openIndex(nginx.via('no-ranges', url)), /ignored the Range/),
    async 'names a reply that is compressed regardless'() {
      const path = join(files.folder, 'table.gz');
      writeFileSync(path, gzipSync(readFileSync(files.first)));
      await nginx.publish('table.aulid.gz', path);
      await assert.rejects(openIndex(nginx.via('always-gzip', url)), /compressed its reply/);
    },
  };
}

export async function objectStoreChecks(store: ObjectStore, files: Files): Promise<Checks> {
  const url = await store.publish('table.aulid', files.first);
  const presigned = await store.presign(url);
  return {
    ...commonChecks(store, files, url),
    'reads a presigned URL': () => checkReads(presigned),
    'is refused without a signature': () => assert.rejects(openIndex(url), /403 \(AccessDenied\)/),
    'keeps a wrong signature out of its error': () =>
      assert.rejects(openIndex(presigned.replace('table.aulid', 'other.aulid')), (error: Error) => {
        assert.match(error.message, /403 \(SignatureDoesNotMatch\)/);
        assert.doesNotMatch(inspect(error), /X-Amz-/);
        return true;
      }),
    async 'the command line reads a presigned URL'() {
      const { stdout } = await execa({
        preferLocal: true,
      })`tsx packages/cli/src/bin.ts get ${presigned} ${keyAt(7000)}`;
      assert.equal(stdout, valueAt(7000));
    },
  };
}
