// An HTTP service that counts votes. Concurrent requests share their syncs, a backup runs while they go on, and a
// shutdown loses no vote that was answered. It logs with pino, which you install beside aulid.
//
// With a folder as its argument, it serves on loopback until Ctrl-C. With none, it tries itself out and stops.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AulidError, openDatabase, structured } from 'aulid';
import { pino } from 'pino';

type Vote = { name: string; count: number };
type Reply = [status: number, body: unknown];

const logger = pino();

async function startService(folder: string): Promise<{ url: string; stop(): Promise<void> }> {
  // In a restart, the old process may still be closing the file.
  const db = openDatabase(join(folder, 'votes.aulid'), {
    lockTimeout: 10_000,
    logger: logger.child({ name: 'aulid' }),
  });
  const votes = db.collection('votes', { of: structured<Vote>(), key: { name: 'string' } });

  async function handle({ method, url = '/' }: IncomingMessage): Promise<Reply> {
    const { pathname, searchParams } = new URL(`http://localhost${url}`);
    const name = searchParams.get('name') ?? '';
    switch (`${method} ${pathname}`) {
      case 'POST /votes':
        if (name === '') return [400, { error: 'Say whom the vote is for, as in /votes?name=ada.' }];
        db.resume(); // Takes writes again after a full disk, and otherwise does nothing.
        // The callback runs at once, so no other request comes between its read and its write.
        await db.transactionAsync(() => votes.put({ name, count: (votes.get(name)?.count ?? 0) + 1 }));
        return [200, 'Counted.']; // The vote is on disk by now.
      case 'GET /votes':
        return [200, votes.page({ prefix: name, after: searchParams.get('after') })];
      case 'POST /backup':
        await db.backup(join(folder, 'backup.aulid'), { overwrite: true });
        return [200, 'backup.aulid'];
      default:
        return [404, { error: 'Try POST /votes?name=ada, GET /votes or POST /backup.' }];
    }
  }

  function replyTo(error: unknown): Reply {
    const isRefused = error instanceof AulidError && /LIMIT_EXCEEDED|INVALID_OPTION/.test(error.code);
    if (isRefused) return [400, { error: error.message }];
    logger.error(error, 'A request failed');
    return [500, { error: 'The request failed.' }];
  }

  const server = createServer(async (request, response) => {
    const [status, body] = await handle(request).catch(replyTo);
    // A connection that is kept alive would hold up a shutdown.
    if (!server.listening) response.setHeader('connection', 'close');
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async stop() {
      await once(server.close(), 'close'); // Takes no new requests, and lets those under way finish.
      db.close();
    },
  };
}

async function tryOut(folder: string): Promise<void> {
  const service = await startService(folder);
  const post = (path: string): Promise<Response> => fetch(service.url + path, { method: 'POST' });
  const fiftyVotes = (): Promise<Response>[] => Array.from({ length: 50 }, () => post('/votes?name=ada'));

  await Promise.all(fiftyVotes());
  const replies = await Promise.all([post('/backup'), ...fiftyVotes()]);
  assert.ok(replies.every(({ ok }) => ok));
  const page = await fetch(`${service.url}/votes?name=a`);
  assert.deepEqual(await page.json(), { records: [{ name: 'ada', count: 100 }] });
  assert.equal((await post(`/votes?name=${'a'.repeat(2000)}`)).status, 400);
  await service.stop();

  const [counted, backedUp] = ['votes.aulid', 'backup.aulid'].map((file) => {
    using db = openDatabase(join(folder, file), { readOnly: true });
    return Number(db.collection('votes').get('ada')?.count); // The definition is in the file.
  });
  assert.ok(counted === 100 && backedUp >= 50, 'a backup has every vote that was answered before it began');
  console.log(`${counted} votes were counted, and the backup has ${backedUp}.`);
}

const [given] = process.argv.slice(2);
if (given === undefined) {
  const folder = mkdtempSync(join(tmpdir(), 'aulid-'));
  await tryOut(folder).finally(() => rmSync(folder, { recursive: true }));
} else {
  const service = await startService(given);
  logger.info(`Try: curl -X POST '${service.url}/votes?name=ada'`);
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  await service.stop();
}
