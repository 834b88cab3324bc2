import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import puppeteer, { type Browser } from 'puppeteer-core';

export const BROWSERS = ['chromium', 'firefox'] as const;
export type BrowserName = (typeof BROWSERS)[number];

/** The first name of each is Debian's package. */
const PROGRAMS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  firefox: ['firefox-esr', 'firefox'],
};

const START_MILLISECONDS = 120_000;

/** Installs Debian's build of each browser that is not on the PATH. */
export async function install(names: readonly BrowserName[]): Promise<void> {
  const packages = names.filter((name) => find(name) === undefined).map((name) => PROGRAMS[name][0]);
  if (packages.length === 0) return;
  console.error(`Installing ${packages.join(' and ')} with apt-get.`);
  const run = execa({ env: { DEBIAN_FRONTEND: 'noninteractive' } });
  try {
    await run({ reject: false })`apt-get update`;
    await run`apt-get install --yes --no-install-recommends ${packages}`;
  } catch (cause) {
    throw new Error(`Could not install ${packages.join(' and ')}. Put each on the PATH yourself.`, { cause });
  }
}

/** Starts a headless browser on the profile in `folder`. Only Firefox takes `preferences`. */
export function launch(
  name: BrowserName,
  folder: string,
  preferences: Record<string, unknown> = {},
): Promise<Browser> {
  const executablePath = find(name);
  if (executablePath === undefined) throw new Error(`${name} is not on the PATH.`);
  const common = { executablePath, userDataDir: folder, timeout: START_MILLISECONDS, protocolTimeout: 0 };
  if (name === 'firefox')
    return puppeteer.launch({ ...common, browser: 'firefox', extraPrefsFirefox: preferences });
  // Chromium's sandbox refuses to run as root.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const args = ['--disable-gpu', '--disable-quic', '--disable-component-update', ...sandbox];
  return puppeteer.launch({ ...common, args });
}

function find(name: BrowserName): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return PROGRAMS[name].flatMap((program) => folders.map((folder) => join(folder, program))).find(existsSync);
}
