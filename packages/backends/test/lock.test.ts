import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import test from 'ava';
import { directBackend, fileBackend } from '@aulid/backends';
import { openBeacon } from '../src/lock/beacon.ts';
import { thisProcess } from '../src/lock/holder.ts';
import { folder } from './folder.ts';

const HOLDER = new URL('lock-holder.ts', import.meta.url);
const testOnLinux = process.platform === 'linux' ? test : test.skip;

const isLocked = (t, path, message) => t.throws(() => fileBackend(path).lock(), { code: 'LOCKED', message });
const isFree = (t, path) => t.notThrows(() => fileBackend(path).lock()());

test('the lock holds through symbolic links and hard links, and for either file backend', (t) => {
  const directory = folder(t);
  const at = (name) => join(directory, name);
  symlinkSync('index', at('link'));
  symlinkSync('.', at('here'));
  const backend = directBackend(at('link'));
  const release = backend.lock();
  for (const name of ['index', 'link', 'here/index']) isLocked(t, at(name), /already open for writing/);
  backend.open('data', 'create').close();
  linkSync(at('index'), at('twin'));
  isLocked(t, at('twin'), /under another name/);
  isFree(t, at('other'));
  release();
  release();
  isFree(t, at('twin'));
  t.deepEqual(readdirSync(directory), ['here', 'index', 'link', 'twin']);
});

test('of several processes one gets the lock, and SIGKILL frees it', async (t) => {
  const directory = folder(t);
  const path = join(directory, 'index');
  const children = [1, 2, 3].map(() => fork(HOLDER, [path], { execArgv: ['--import=tsx'] }));
  t.teardown(() => children.forEach((child) => child.kill('SIGKILL')));
  const outcomes = await Promise.all(children.map((child) => once(child, 'message')));
  t.deepEqual(outcomes.map(([outcome]) => outcome).sort(), ['LOCKED', 'LOCKED', 'held']);
  isLocked(t, path, /already open for writing/);
  await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
  t.true(existsSync(`${path}-lock`));
  isFree(t, path);
  t.deepEqual(readdirSync(directory), []);
});

test('the lock holds among worker threads, and the end of one frees it', async (t) => {
  const path = join(folder(t), 'index');
  const load = `import('tsx/esm/api').then(({ register }) => (register(), import('${HOLDER.href}')))`;
  const tryInWorker = async (meanwhile) => {
    const worker = new Worker(load, { eval: true, argv: [path], execArgv: [] });
    const [outcome] = await once(worker, 'message');
    meanwhile();
    await worker.terminate();
    return outcome;
  };
  t.is(await tryInWorker(() => isLocked(t, path, /already open for writing/)), 'held');
  t.is(await tryInWorker(fileBackend(path).lock()), 'LOCKED');
});

/** Leaves the lock file of a holder whom the kernel's lock does not reach. */
function claim(path, differences) {
  const holder = {
    offset: 0,
    id: 'other',
    ...thisProcess(join(path, '..'), 0n),
    inode: undefined,
    networkNamespace: 'net:[1]',
    ...differences,
  };
  writeFileSync(`${path}-lock`, `\n${JSON.stringify(holder)}`);
}

testOnLinux('a holder in another container is believed for as long as its beacon answers', (t) => {
  const directory = folder(t);
  const path = join(directory, 'index');
  const beacon = openBeacon(`${path}-lock`);
  claim(path, { pidNamespace: 'pid:[1]', beacon: beacon.id });
  isLocked(t, path, /in another container or machine/);
  beacon.close();
  isFree(t, path);
});

testOnLinux('a holder that may be alive is refused with advice, and one that is surely gone is not', (t) => {
  const path = join(folder(t), 'index');
  for (const doubtful of [{ pidNamespace: 'pid:[1]' }, { pid: process.pid }]) {
    claim(path, doubtful);
    isLocked(t, path, /If that process has ended, delete .*index-lock/);
  }
  for (const gone of [{ boot: 'an earlier boot' }, { pid: 2 ** 30 }]) {
    claim(path, gone);
    isFree(t, path);
  }
  writeFileSync(`${path}-lock`, '\n{"offset":0,"garbled by a power lo\0\0\0');
  isFree(t, path);
});
