import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import test from 'ava';
import { directBackend, fileBackend } from '@aulid/backends';
import { openBeacon } from '../src/lock/beacon.ts';
import { hasEnded, thisProcess } from '../src/lock/holder.ts';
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

testOnLinux('a holder that may be alive is refused with advice, and a garbled claim is not', (t) => {
  const path = join(folder(t), 'index');
  claim(path, { pidNamespace: 'pid:[1]' });
  isLocked(t, path, /If that process has ended, delete .*index-lock/);
  writeFileSync(`${path}-lock`, '\n{"offset":0,"garbled by a power lo\0\0\0');
  isFree(t, path);
});

testOnLinux('a holder has ended only on evidence', (t) => {
  const lockPath = join(folder(t), 'index-lock');
  writeFileSync(lockPath, '');
  utimesSync(lockPath, 0, 0);
  const host = { host: 'here', pid: process.pid, boot: 'now', bootIsReal: true, isLocal: true, inode: '1' };
  Object.assign(host, { networkNamespace: 'net:[1]', pidNamespace: 'pid:[4026531836]' });
  const apart = { networkNamespace: 'net:[2]' };
  const container = { ...apart, pidNamespace: 'pid:[2]' };
  const blind = { boot: '', bootIsReal: false, networkNamespace: '', pidNamespace: '' };
  const firstRelease = { bootIsReal: undefined, isLocal: undefined, inode: undefined };
  const shared = { isLocal: false };
  for (const [situation, ended, holder, self = {}] of [
    ['its kernel lock is free', true, {}],
    ['its kernel lock is free, whatever the boot ids', true, { boot: 'made up', bootIsReal: false }],
    ['its pid is free', true, { ...apart, pid: 2 ** 30 }],
    ['the machine has restarted', true, { ...container, boot: 'earlier' }],
    ['the same, after the first release', true, { ...apart, ...firstRelease, boot: 'earlier' }],
    ['the same, on a shared disk', true, { ...shared, boot: 'earlier' }, shared],
    ['the lock file is a copy', true, { ...container, inode: '2' }],
    ['its pid is in use', false, apart],
    ['its pid cannot be seen', false, { ...container, pid: 2 ** 30 }],
    ['its boot id is made up', false, { ...container, boot: 'made up', bootIsReal: false }],
    ['our boot id is made up', false, container, { boot: 'made up', bootIsReal: false }],
    ['its boot id may be made up', false, { ...container, ...firstRelease, boot: 'made up' }],
    ['it could not read its boot id', false, { ...apart, ...firstRelease, boot: '' }],
    ['neither knows anything', false, { ...blind, pid: 2 ** 30 }, blind],
    ['it is on another machine', false, { ...shared, boot: 'theirs', host: 'there' }, shared],
    ['it is in a virtual machine', false, { ...shared, boot: 'theirs', host: 'guest' }],
  ]) {
    t.is(hasEnded({ ...host, ...holder }, { ...host, ...self }, lockPath), ended, situation);
  }
  // A claim made since this machine started is that of another machine, though it has the same name.
  writeFileSync(lockPath, '');
  t.false(hasEnded({ ...host, ...shared, boot: 'theirs' }, { ...host, ...shared }, lockPath));
});
