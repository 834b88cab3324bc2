// Writers in other processes, containers and user accounts, and what they leave behind.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chmodSync, chownSync, cpSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { open } from 'aulid';
import { folder, run, start, table, using } from './support.ts';

const isLinux = process.platform === 'linux';
const testOnLinux = isLinux ? test.serial : test.serial.skip;
const testAsRoot = process.getuid?.() === 0 ? test.serial : test.serial.skip;
const canUnshare = isLinux && spawnSync('unshare', ['-nmpf', '--mount-proc', 'true']).status === 0;
const testInContainers = canUnshare ? test.serial : test.serial.skip;

const fresh = () => table(join(folder(), 'index'), 1, {}, 10);
const TRY = 'console.log(attempt(() => open(path).close()))';
const HOLD = "open(path).put(0, 2); console.log('held')";

function container(flags, setup) {
  return ['unshare', ...flags, 'sh', '-c', `${setup} && exec "$@"`, 'sh'];
}

function withOwnBootId(flags) {
  const file = join(folder(), 'boot');
  writeFileSync(file, randomUUID());
  return container(flags, `mount --bind ${file} /proc/sys/kernel/random/boot_id`);
}

const CONTAINERS = {
  'its own boot id': () => withOwnBootId(['-nmp', '--kill-child', '--mount-proc']),
  'its own boot id and the pids of the host': () => withOwnBootId(['-nm']),
  'part of /proc hidden': () => container(['-nm'], 'mount -t proc -o subset=pid proc /proc'),
  'no /proc': () => container(['-nm'], 'mount -t tmpfs tmpfs /proc'),
};

for (const [kind, wrapper] of Object.entries(CONTAINERS)) {
  testInContainers(`a container with ${kind} excludes and is excluded (needs unshare)`, async (t) => {
    const path = fresh();
    using(path, () => t.regex(run(path, TRY, wrapper()), /^LOCKED/));
    const holder = await start(t, path, HOLD, wrapper());
    t.is(holder.output, 'held');
    t.throws(() => open(path), { code: 'LOCKED' });
    await holder.kill();
    t.is(run(path, TRY, wrapper()), 'ok');
    t.deepEqual(readdirSync(dirname(path)), ['index']);
    t.is(
      using(path, (index) => index.get(0)),
      2n,
    );
  });
}

testInContainers(
  'a process that exits without close leaves a folder that can be copied (needs unshare)',
  (t) => {
    const path = fresh();
    const wrapper = CONTAINERS['its own boot id'];
    const lateListener =
      "process.on('exit', () => console.log(require('fs').statSync(path + '-lock').size > 0))";
    t.is(run(path, `${HOLD}; ${lateListener}; setImmediate(process.exit)`, wrapper()), 'held\ntrue');
    const copy = folder();
    cpSync(dirname(path), copy, { recursive: true });
    t.is(
      using(join(copy, 'index'), (index) => index.get(0)),
      2n,
    );
    run(path, HOLD);
    t.is(run(path, TRY, wrapper()), 'ok');
  },
);

const as = (uid, gid, ...groups) =>
  `process.setgroups([${groups}]); process.setgid(${gid}); process.setuid(${uid}); process.umask(0o77);`;

function accessTo(path) {
  const { mode, uid, gid } = statSync(path);
  return `${(mode & 0o777).toString(8)} ${uid}:${gid}`;
}

testAsRoot('side files take the mode, group and owner of the data file (needs root)', (t) => {
  for (const [mode, writer, access, next] of [
    [0o600, '', '600 2001:3000', as(2001, 2001)],
    [0o664, as(2002, 100, 3000), '664 2002:3000', as(2003, 3000)],
    [0o660, as(2001, 100), '600 2001:100', as(2001, 100)],
  ]) {
    const path = fresh();
    chmodSync(dirname(path), 0o777);
    chownSync(path, 2001, 3000);
    chmodSync(path, mode);
    run(path, `${writer} ${HOLD}; process.kill(process.pid, 'SIGKILL')`);
    t.deepEqual([accessTo(`${path}-wal`), accessTo(`${path}-lock`)], [access, access]);
    t.is(run(path, next + TRY), 'ok');
  }
});

testOnLinux('a writer takes five descriptors at most, and a lack of them is named', (t) => {
  const path = fresh();
  const program = `
    const fs = require('fs'), count = () => fs.readdirSync('/proc/self/fd').length, taken = [];
    open(path).close();
    const before = count(), index = open(path);
    const beacons = fs.readdirSync(require('path').dirname(path)).length - 3;
    const outcomes = [count() - before - beacons];
    index.close();
    attempt(() => { for (;;) taken.push(fs.openSync(path)); });
    while (outcomes.at(-1) !== 'ok') {
      outcomes.push(attempt(() => open(path).close()));
      fs.closeSync(taken.pop());
    }
    taken.forEach((descriptor) => fs.closeSync(descriptor));
    console.log(JSON.stringify([count() - before, ...outcomes]));`;
  const [leaked, used, ...outcomes] = JSON.parse(
    run(path, program, ['sh', '-c', 'ulimit -n 64; exec "$@"', 'sh']),
  );
  t.deepEqual([leaked, used], [0, 5]);
  t.true(outcomes.length > 5);
  for (const outcome of outcomes.slice(0, -1)) t.regex(outcome, /^IO: .*out of file descriptors/);
});
