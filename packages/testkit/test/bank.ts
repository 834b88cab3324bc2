// A small application, sound unless a test plants a bug in it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { openDatabase } from 'aulid';

export function openBank(backend, options = {}) {
  const db = openDatabase(backend, { pageSize: 512, ...options });
  const balances = db.index('balances');
  const [saved, spent] = [() => balances.get(1) ?? 100n, () => balances.get(2) ?? 0n];
  function move() {
    balances.put(1, saved() - 1n); // debit
    balances.put(2, spent() + 1n); // credit
  }
  return { db, move, state: () => [Number(saved()), Number(spent())], close: () => db.close() };
}

export function assertBalanced([saved, spent], { acknowledged }) {
  assert.equal(saved + spent, 100, 'money has gone missing');
  assert.ok(spent >= acknowledged, 'a transfer is lost');
}

/** Three transfers, each made by `transfer(bank)`. */
export const transfers = (transfer) => ({
  open: openBank,
  async workload(bank, acknowledge) {
    for (let count = 0; count < 3; count++) {
      await transfer(bank);
      acknowledge();
    }
  },
  verify: (bank, context) => assertBalanced(bank.state(), context),
});

/** The bank behind HTTP, with a start and a shutdown that take their time. `answer(bank)` gives a transfer's status. */
export const service = (answer, servers = new Set()) => ({
  async open(backend) {
    await setImmediate();
    const bank = openBank(backend);
    const server = createServer(async ({ method }, response) => {
      response.statusCode = method === 'POST' ? await answer(bank) : 200;
      response.end(method === 'GET' ? JSON.stringify(bank.state()) : undefined);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    servers.add(server);
    async function close() {
      server.close().closeAllConnections();
      await once(server, 'close');
      servers.delete(server);
      bank.close();
    }
    return { url: `http://127.0.0.1:${server.address().port}`, close };
  },
  async workload({ url }, acknowledge) {
    for (let count = 0; count < 2; count++) if ((await fetch(url, { method: 'POST' })).ok) acknowledge();
  },
  verify: async ({ url }, context) => assertBalanced(await (await fetch(url)).json(), context),
});

/** Matches the place, in a stack, of the line that ends in `// ${mark}`. */
export function lineMarked(mark, url = import.meta.url) {
  const lines = readFileSync(fileURLToPath(url), 'utf8').split('\n');
  return `${url.split('/').at(-1)}:${1 + lines.findIndex((line) => line.endsWith(`// ${mark}`))}:`;
}
