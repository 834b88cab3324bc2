// What other systems answer, played by stand-ins for the functions of node:fs.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import test from 'ava';
import { fileBackend, renameFile } from '../src/index.ts';
import { removeFile } from '../src/support/file-names.ts';
import { folder } from './folder.ts';

function replace(t, object, name, value) {
  const original = Object.getOwnPropertyDescriptor(object, name);
  const define = (descriptor) => (Object.defineProperty(object, name, descriptor), syncBuiltinESMExports());
  define({ ...original, value });
  t.teardown(() => define(original));
}

test.serial('free room is counted in the unit of the blocks, which on virtiofs is not bsize', (t) => {
  const pager = fileBackend(join(folder(t), 'index')).open('data', 'create');
  t.teardown(() => pager.close());
  let answer;
  replace(t, fs, 'statfsSync', () => ({ blocks: 900, bavail: 100, ...answer }));
  const [fuse, zfs] = [0x65735546, 0x2fc12fc1];
  for (const [given, bytes] of [
    [{ type: fuse, bsize: 2 ** 20, frsize: 512 }, 51_200],
    [{ type: fuse, bsize: 2 ** 20 }, 409_600],
    [{ type: zfs, bsize: 2 ** 17 }, 13_107_200],
    [{ type: fuse, bsize: 512, blocks: 0, bavail: 0 }, Infinity],
  ]) {
    answer = given;
    t.deepEqual([pager.watch.freeBytes(), pager.watch.shelf.freeBytes()], [bytes, bytes]);
  }
});

/** Makes the next `held.calls` renames and deletes fail with `held.code`, and records the waits between them. */
function holdFiles(t, platform) {
  const held = { calls: 0, code: 'EPERM', waits: [] };
  for (const name of ['renameSync', 'unlinkSync']) {
    const original = fs[name];
    replace(t, fs, name, (...args) => {
      if (held.calls-- > 0) throw Object.assign(new Error('held'), { code: held.code });
      return original(...args);
    });
  }
  replace(t, Atomics, 'wait', (...args) => held.waits.push(args[3]));
  replace(t, process, 'platform', platform);
  return held;
}

test.serial('on Windows, a rename or a delete outlasts a virus scanner, but not for ever', (t) => {
  const home = folder(t);
  const [from, to] = [join(home, 'from'), join(home, 'to')];
  const held = holdFiles(t, 'win32');
  for (held.code of ['EPERM', 'EACCES', 'EBUSY']) {
    fs.writeFileSync(from, '');
    held.calls = 3;
    renameFile(from, to);
    t.deepEqual(fs.readdirSync(home), ['to']);
    held.calls = 3;
    removeFile(to);
    t.deepEqual(fs.readdirSync(home), []);
  }
  Object.assign(held, { calls: 9, waits: [] });
  t.throws(() => renameFile(from, to), { code: 'EBUSY' });
  t.deepEqual(held.waits, [10, 20, 40, 80, 160, 320, 640, 1280]);
});

test.serial('elsewhere a refused rename is not tried again', (t) => {
  const home = folder(t);
  const held = Object.assign(holdFiles(t, 'linux'), { calls: 1 });
  t.throws(() => renameFile(join(home, 'from'), join(home, 'to')), { code: 'EPERM' });
  t.deepEqual(held.waits, []);
});
