// An HTTP service that counts votes. Concurrent requests share their syncs, a backup runs while they go on, and a
// shutdown loses no vote that was answered. It logs with pino, which you install beside aulid.
//
// With a folder as its argument, it serves on loopback until Ctrl-C. With none, it tries itself out and stops.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AulidError, openDatabase } from 'aulid';
import { pino } from 'pino';

const logger = pino();

type Reply = [status: number, body: unknown];

async function startService(folder: string): Promise<{ url: string; stop(): Promise<void> }> {
  // In a restart, the old process may still be closing the file.
  const db = openDatabase(join(folder, 'votes.aulid'), {
    lockTimeout: 10_000,
    logger: logger.child({ name: 'aulid' }),
  });
  const votes = db.index('votes', { keys: 'string' });

  async function handle({ method, url = '/' }: IncomingMessage): Promise<Reply> {
    const { pathname, searchParams } = new URL(`http://localhost${url}`);
    const name = searchParams.get('name') ?? '';
    switch (`${method} ${pathname}`) {
      case 'POST /votes': {
        if (name === '') return [400, { error: 'Say whom the vote is for, as in /votes?name=ada.' }];
        // The callback runs at once, so no other request comes between its read and its write.
        const count = await db.transactionAsync(() => {
          const next = (votes.get(name) ?? 0n) + 1n;
          votes.put(name, next);
          return next;
        });
        return [200, Number(count)]; // The vote is on disk by now.
      }
      case 'GET /votes': {
        const pairs = votes.range({ prefix: name, limit: 100 });
        return [200, Array.from(pairs, ([name, count]) => [name, Number(count)])];
      }
      case 'POST /backup':
        await db.backup(join(folder, 'backup.aulid'), { overwrite: true });
        return [200, 'backup.aulid'];
      default:
        return [404, { error: 'Try POST /votes?name=ada, GET /votes or POST /backup.' }];
    }
  }

  function replyTo(error: unknown): Reply {
    const isTooLong = error instanceof AulidError && error.code === 'LIMIT_EXCEEDED';
    if (isTooLong) return [400, { error: error.message }];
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
  const address = server.address();
  assert.ok(typeof address === 'object' && address !== null);

  return {
    url: `http://127.0.0.1:${address.port}`,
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
  const votesIn = (file: string): bigint => {
    using db = openDatabase(join(folder, file), { readOnly: true });
    return db.index('votes', { keys: 'string' }).get('ada') ?? 0n;
  };

  await Promise.all(fiftyVotes());
  const replies = await Promise.all([post('/backup'), ...fiftyVotes()]);
  assert.ok(replies.every(({ ok }) => ok));
  assert.deepEqual(await (await fetch(`${service.url}/votes?name=a`)).json(), [['ada', 100]]);
  assert.equal((await post(`/votes?name=${'a'.repeat(2000)}`)).status, 400);
  await service.stop();

  assert.equal(votesIn('votes.aulid'), 100n);
  assert.ok(votesIn('backup.aulid') >= 50n, 'a backup has every vote that was answered before it began');
  console.log(`100 votes were counted, and the backup has ${votesIn('backup.aulid')}.`);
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
