import { createSite, inBrowsers, STRICT_POLICY, until } from './harness.ts';

/** Opens a tab whose page has `shared`, and `changed` with the names that it has been told of. */
async function join(site, browser, name) {
  const tab = await site.openTab(browser);
  await tab.inPage(async ({ connect }, name) => {
    self.worker = new Worker('service.js', { type: 'module', name });
    self.shared = connect(self.worker);
    self.changed = [];
    const changes = self.shared.changes();
    void (async () => {
      for await (const names of changes) self.changed.push(...names);
    })();
    await self.shared.call.owner();
  }, name);
  return { ...tab, name };
}

const hearsOf = (tab, name) => until(() => tab.page.evaluate(`changed.splice(0).includes('${name}')`));

inBrowsers('results and errors reach another tab intact', async (t, browser) => {
  const site = await createSite(t, STRICT_POLICY);
  await join(site, browser, 'first');
  const second = await join(site, browser, 'second');
  const { failures, ...seen } = await second.inPage(async ({ failureOf }) => {
    const { call } = self.shared;
    await call.put('values', 1, new Map([[2n ** 70n, [new Date(5), Uint8Array.of(7)]]]));
    const [[big, [date, bytes]]] = await call.get('values', 1);
    const error = await call.refuse().catch((error) => error);
    const misuses = [() => call.run(1), call.missing, call.toString, call.scan, () => call.run(() => {})];
    return {
      owner: await call.owner(),
      value: [big === 2n ** 70n, date.getTime(), ...bytes, bytes.buffer.byteLength],
      error: [
        error instanceof RangeError,
        error.name,
        error.message,
        error.details.limit === 5n,
        error.cause.message,
      ],
      hasStack: error.stack.includes('service.js'),
      failures: await Promise.all(misuses.map(failureOf)),
    };
  });
  t.deepEqual(seen, {
    owner: 'first',
    value: [true, 5, 7, 1],
    error: [true, 'Refusal', 'Too many.', true, 'The cause.'],
    hasStack: true,
  });
  const codes = ['INVALID_KEY', 'MISUSE', 'MISUSE', 'INVALID_VALUE', 'INVALID_VALUE'];
  t.like(
    failures,
    codes.map((code) => ({ isOurs: true, code })),
  );
});

inBrowsers('every tab hears of a change, an import and a deletion', async (t, browser) => {
  const site = await createSite(t);
  const [first, second] = [await join(site, browser, 'first'), await join(site, browser, 'second')];
  const get = () => first.inPage(async () => (await self.shared.call.get('values', 1)) ?? 'nothing');
  await second.inPage(() => self.shared.call.put('values', 1, 'exported'));
  await Promise.all([hearsOf(first, 'values'), hearsOf(second, 'values')]);
  await second.inPage(async () => {
    self.file = await self.shared.export();
    await self.shared.delete();
  });
  await hearsOf(first, 'values');
  t.is(await get(), 'nothing');
  await second.inPage(() => self.shared.import(self.file));
  await hearsOf(first, 'values');
  t.is(await get(), 'exported');
  const refusal = await second.inPage(({ failureOf }) =>
    failureOf(() => self.shared.import(new Blob(['a']))),
  );
  t.like(refusal, { code: 'NOT_AN_INDEX' });
  t.is(await get(), 'exported');
});

/** Keeps four calls under way, and notes how each has ended. */
function startLoad(_, name) {
  self.outcomes = {};
  let serial = 0;
  const work = async () => {
    while (!self.isStopping) {
      const token = `${name} ${serial++}`;
      self.outcomes[token] = await self.shared.call.run(token).then(
        () => 'done',
        ({ code }) => code,
      );
    }
  };
  self.load = Promise.all([work(), work(), work(), work()]);
}

const countDone = (tab) =>
  tab.page.evaluate("Object.values(outcomes).filter((end) => end === 'done').length");

const ENDINGS = {
  closed: (tab) => tab.page.close(),
  crashed: async (tab) => void (await tab.page.createCDPSession()).send('Page.crash').catch(() => {}),
};

for (const [ending, end] of Object.entries(ENDINGS)) {
  inBrowsers(
    `of three tabs under load, the owner is ${ending} twice, and no call runs twice`,
    async (t, browser) => {
      const site = await createSite(t);
      const tabs = [];
      for (const name of ['first', 'second', 'third']) tabs.push(await join(site, browser, name));
      for (const tab of tabs) await tab.inPage(startLoad, tab.name);
      const last = tabs[2];
      const outcomes = {};
      const goesOn = async () => {
        const before = await countDone(last);
        await until(async () => (await countDone(last)) > before + 50);
      };
      for (const [at, owner] of tabs.slice(0, 2).entries()) {
        await goesOn();
        await last.inPage(({ failureOf }) => void (self.unanswered = failureOf(self.shared.call.never)));
        t.is(await last.inPage(() => self.shared.call.owner()), owner.name);
        Object.assign(outcomes, await tabs[at].page.evaluate('outcomes'));
        await end(owner);
        t.like(await last.inPage(() => self.unanswered), { isOurs: true, code: 'INTERRUPTED' });
      }
      await goesOn();
      const runs = await last.inPage(async () => {
        self.isStopping = true;
        await self.load;
        await self.shared.call.check();
        return self.shared.call.runs();
      });
      Object.assign(outcomes, await last.page.evaluate('outcomes'));
      t.deepEqual(new Set(Object.values(runs)), new Set([1]));
      const isSound = ([token, outcome]) => (outcome === 'done' ? token in runs : outcome === 'INTERRUPTED');
      t.deepEqual(
        Object.entries(outcomes).filter((entry) => !isSound(entry)),
        [],
      );
    },
    // Only Chromium can be told to crash a tab.
    ending === 'crashed' ? ['chromium'] : undefined,
  );
}

inBrowsers('a connection that is closed, or whose worker is gone, fails its calls', async (t, browser) => {
  const site = await createSite(t);
  const [first, second] = [await join(site, browser, 'first'), await join(site, browser, 'second')];
  const afterClose = await first.inPage(
    ({ failureOf }) => (self.shared.close(), failureOf(self.shared.call.owner)),
  );
  t.like(afterClose, { code: 'CLOSED' });
  await hearsOf(second, 'runs');
  t.is(await second.inPage(() => self.shared.call.owner()), 'second');
  const neverStarted = await first.inPage(({ connect, failureOf }) =>
    failureOf(connect(new Worker('missing.js', { type: 'module' })).call.owner),
  );
  t.regex(neverStarted.message, /worker failed to start/);
});

inBrowsers(
  'after a full quota, a page can delete and go on',
  async (t, browser) => {
    const site = await createSite(t);
    const tab = await site.openTab(browser);
    const session = await tab.page.createCDPSession();
    await session.send('Storage.overrideQuotaForOrigin', {
      origin: new URL(site.url).origin,
      quotaSize: 2 ** 22,
    });
    const { failure, value } = await tab.inPage(async ({ connect, failureOf }) => {
      const { call } = connect(new Worker('service.js', { type: 'module' }));
      const failure = await failureOf(async () => {
        for (let key = 0; key < 1000; key++) await call.put('values', key, 'x'.repeat(30_000));
      });
      await call.remove('values', 0);
      await call.put('values', 0, 'small');
      return { failure, value: await call.get('values', 0) };
    });
    t.regex(failure.message, /storage quota is full/);
    t.is(value, 'small');
  },
  ['chromium'],
);
