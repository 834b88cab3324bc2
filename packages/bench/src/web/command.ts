import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BROWSERS, install, launch, serveFolder, type BrowserName } from '@aulid/browsers';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { listOf, oneOf, parseCount } from '../arguments.ts';
import { describeMachine, formatCount, formatRatio, formatSummary } from '../figures.ts';
import { alternate, type Summary } from '../rounds.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { buildPackage, downloadSizes, writeSite } from './bundles.ts';
import { INSERTS, READS, STORES, type Order, type Outcome, type StoreName, type SuiteName } from './plan.ts';

const TABLES = ['pairs', 'records', 'sizes'] as const;
const NAMES = Object.keys(STORES) as StoreName[];
/** A store whose inserts have taken this long sits out the other rounds, and pays for no checkpoint. */
const PATIENCE_SECONDS = 3;

interface WebOptions {
  tables: (typeof TABLES)[number][];
  contenders: StoreName[];
  browser: BrowserName;
  pairs: number;
  records: number;
  rounds: number;
  folder: string;
  build: boolean;
}

type Send = (store: StoreName, order: Order) => Promise<number>;

/** Runs `action` with a new browser, in which each store has a worker. */
function inBrowser<T>({ browser: name, folder }: WebOptions, action: (send: Send) => Promise<T>): Promise<T> {
  return inScratchFolder(folder, async (root) => {
    writeSite(root);
    const site = await serveFolder(root);
    const browser = await launch(name, join(root, 'profile'));
    try {
      const page = await browser.newPage();
      await page.goto(site.url);
      console.log(`\n${await browser.version()}`);
      return await action(async (store, order) => {
        const outcome = (await page.evaluate(`new Promise((resolve) => {
          const worker = (self.${store} ??= new Worker('worker.js', { type: 'module' }));
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => resolve({ error: message });
          worker.postMessage(${JSON.stringify(order)});
        })`)) as Outcome;
        if ('error' in outcome) throw new Error(`${STORES[store]}: ${outcome.error}`);
        return outcome.rate;
      });
    } finally {
      await browser.close();
      site.close();
    }
  });
}

async function measure(suite: SuiteName, options: WebOptions, send: Send): Promise<string[][]> {
  const { rounds, [suite]: count } = options;
  const stores = options.contenders.filter((store) => suite === 'records' || store !== 'dexie');
  const rowOf = (workload: string, summaries: Summary[]): string[] => {
    const [first, ...rivals] = summaries.map(({ rate }) => rate);
    const ratio = rivals.length === 0 ? '' : formatRatio(first / Math.max(...rivals));
    return [workload, ...summaries.map((summary) => formatSummary(summary, rounds)), ratio];
  };
  const rows = [
    [`A second, on ${formatCount(count)} ${suite}`, ...stores.map((store) => STORES[store]), 'Over rival'],
  ];
  for (const store of stores) await send(store, { action: 'load', store, suite, count });
  for (const workload of READS[suite]) {
    const round = (store: StoreName): Promise<number> => send(store, { action: 'read', workload });
    await alternate(stores, 2, round);
    rows.push(rowOf(workload, await alternate(stores, rounds, round)));
  }
  for (const workload of Object.keys(INSERTS) as (keyof typeof INSERTS)[]) {
    const done = Object.fromEntries(stores.map((store) => [store, 0]));
    const round = (store: StoreName): Promise<number> =>
      send(store, { action: 'insert', workload, isLast: ++done[store] === rounds });
    const patienceSeconds = (store: StoreName): number => (store === 'aulid' ? Infinity : PATIENCE_SECONDS);
    rows.push(rowOf(workload, await alternate(stores, rounds, round, { areParts: true, patienceSeconds })));
  }
  return rows;
}

async function runWeb(options: WebOptions): Promise<void> {
  if (options.build) await buildPackage();
  console.log(describeMachine());
  for (const table of options.tables) {
    if (table === 'sizes') {
      console.log(`\n${markdownTable([['Download, gzipped', 'KB'], ...downloadSizes()])}`);
    } else {
      await install([options.browser]);
      console.log(markdownTable(await inBrowser(options, (send) => measure(table, options, send))));
    }
  }
}

export function webCommand(): Command {
  return new Command('web')
    .description("Measure aulid/web in a browser, beside IndexedDB, SQLite's own wasm build and Dexie")
    .option('-t, --tables <list>', 'what to measure', listOf(oneOf(TABLES)), [...TABLES])
    .option('-c, --contenders <list>', 'stores to measure', listOf(oneOf(NAMES)), NAMES)
    .option('--browser <name>', BROWSERS.join(' or '), oneOf(BROWSERS), 'chromium')
    .option('--pairs <count>', 'pairs to start with', parseCount, 300e3)
    .option('--records <count>', 'records to start with', parseCount, 30e3)
    .option('-r, --rounds <count>', 'rounds of each workload', parseCount, 7)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .option('--no-build', 'measure the package as it was last built')
    .action(runWeb);
}
