// Runs tests in real browsers, on the package as it was last built.
//
// A step is a function that is sent to the browser as text, so it can use nothing from around it. It gets the exports of
// `aulid/web` and the tools of site/steps.js, and then its arguments. Those and its result must be JSON.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { BROWSERS, launch, serveFolder } from '@aulid/browsers';
import test from 'ava';
import { build } from 'esbuild';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Neither `eval` nor WebAssembly, and nothing from another origin. */
export const STRICT_POLICY = { 'content-security-policy': "default-src 'self'" };

const scratch = mkdtempSync(join(tmpdir(), 'aulid-browsers-'));
export const newFolder = () => mkdtempSync(join(scratch, 'folder-'));

const started = [];
test.after.always(async () => {
  await Promise.all(started.map(kill));
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

/** Starts a browser that ends with the test file. */
export async function startBrowser(name, profile = newFolder(), preferences = {}) {
  const browser = await launch(name, profile, preferences);
  started.push(browser);
  return browser;
}

/** Ends all the processes of a browser at once. They are a group of their own. */
export async function kill(browser) {
  const child = browser.process();
  if (child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid, 'SIGKILL');
  await once(child, 'exit');
}

const shared = {};

/** Declares a test for each browser. The tests of a file share their browsers, and run one at a time. */
export function inBrowsers(title, run, names = BROWSERS) {
  for (const name of names) {
    test.serial(`${name}: ${title}`, async (t) => {
      const browser = await (shared[name] ??= startBrowser(name));
      const pagesBefore = await browser.pages();
      try {
        await run(t, browser, name);
      } finally {
        for (const page of await browser.pages()) if (!pagesBefore.includes(page)) await page.close();
      }
    });
  }
}

/** Bundles a module as a user's esbuild would: without this repository's tsconfig.json, `aulid/web` is the build. */
export async function bundle(contents, options = {}) {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    tsconfigRaw: options.tsconfig ? undefined : {},
    write: false,
    ...options,
  });
  assert.deepEqual(warnings, []);
  return outputFiles[0].text;
}

/** Serves a folder until the test ends, with `headers` on each reply. A PUT writes a file into it. */
export async function host(t, folder, headers = {}) {
  const site = await serveFolder(folder, async (request, response, next) => {
    response.setHeaders(new Map(Object.entries(headers)));
    if (request.method !== 'PUT') return next();
    writeFileSync(join(folder, basename(request.url)), await buffer(request));
    response.end();
  });
  t.teardown(() => site.close());
  return site;
}

let library;

/** A new origin, and so empty storage, with a page that runs steps. */
export async function createSite(t, headers = {}) {
  const folder = newFolder();
  cpSync(new URL('site', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'aulid.js'), await (library ??= bundle("export * from 'aulid/web';")));
  const { url } = await host(t, folder, headers);
  let steps = 0;

  /** Writes a module that exports `step`, and returns its address. */
  function publish(step) {
    const name = `step-${++steps}.js`;
    // The compiler of the tests wraps named functions in this.
    writeFileSync(join(folder, name), `const __name = (value) => value;\nexport default ${step};`);
    return url + name;
  }

  async function openTab(browser) {
    const page = await browser.newPage();
    await page.goto(url);
    const runner =
      (place) =>
      async (step, ...args) => {
        const { value, error } = await page.evaluate(`${place}(...${JSON.stringify([publish(step), args])})`);
        if (error !== undefined) throw new Error(error);
        return value;
      };
    // A tab keeps its worker from step to step, until it is reloaded.
    return { page, inPage: runner('runInPage'), inWorker: runner('runInWorker') };
  }

  return { url, folder, publish, openTab };
}

/** Resolves to the first truthy result of `probe`. */
export async function until(probe, what = String(probe)) {
  for (let tries = 0; tries < 2000; tries++) {
    const result = await probe();
    if (result) return result;
    await sleep(25);
  }
  throw new Error(`Gave up waiting for ${what}`);
}
