import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { buildSync } from 'esbuild';
import { openLedger, verifyLedger } from './ledger.ts';
import { LONG } from './script.ts';

const ROOT = mkdtempSync(join(tmpdir(), 'aulid-'));
const WRITER = join(ROOT, 'writer.mjs');

// Bundled once: compiling in each child would be slow, and a file-size limit would cut the compiler's cache.
test.before(() => {
  const entryPoints = [fileURLToPath(new URL('writer-process.ts', import.meta.url))];
  buildSync({ entryPoints, outfile: WRITER, bundle: true, platform: 'node', format: 'esm' });
});

test.after.always(() => rmSync(ROOT, { recursive: true }));

const indexPath = () => join(mkdtempSync(join(ROOT, 'case-')), 'index');

/** The writer prints to a file: a pipe could fill up and hold it back. */
function startWriter(t, path, options, fileBlocks = 'unlimited') {
  const command = [process.execPath, WRITER, path, JSON.stringify({ pageSize: 512, ...options })];
  const output = openSync(`${path}.out`, 'w');
  const child = spawn('sh', ['-c', `ulimit -f ${fileBlocks}; exec "$@"`, 'sh', ...command], {
    stdio: ['ignore', output, 'inherit'],
    // A report of coverage could not be written under the limit.
    env: { ...process.env, NODE_V8_COVERAGE: '' },
  });
  closeSync(output);
  t.teardown(() => child.kill('SIGKILL'));
  const lines = () => readFileSync(`${path}.out`, 'utf8').split('\n');
  return { child, exit: once(child, 'exit'), lines, acknowledged: () => Number(lines().at(-2) ?? 0) };
}

function assertRecovers(t, path, format, acknowledged) {
  for (const readOnly of [true, false]) {
    const index = openLedger(path, { ...format, readOnly });
    index.check();
    t.true([acknowledged, acknowledged + 1].includes(verifyLedger(index)));
    index.close();
  }
  t.deepEqual(readdirSync(dirname(path)), ['index', 'index.out']);
}

/** Verifies what a reader sees, or returns `undefined` if the writer has overtaken it. */
function readLedger(reader) {
  try {
    return reader.transaction(() => verifyLedger(reader));
  } catch (error) {
    if (error.code !== 'SNAPSHOT_EXPIRED') throw error;
    return undefined;
  }
}

const FORMATS = {
  btree: { structure: 'btree' },
  aulid: { structure: 'aulid' },
  'version 2': { fileVersion: 2 },
};

for (const [name, format] of Object.entries(FORMATS)) {
  test.serial(
    `readers beside a writing process see whole commits, and SIGKILL loses none: ${name}`,
    async (t) => {
      const path = indexPath();
      for (let round = 0; round < (LONG ? 50 : 3); round++) {
        const durability = round % 2 ? 'relaxed' : 'full';
        const writer = startWriter(t, path, {
          ...format,
          durability,
          checkpointPages: 300,
          poolPages: [4, 1000, 0][round % 3],
        });
        while (writer.acknowledged() === 0 && writer.child.exitCode === null) await setTimeout(20);
        t.throws(() => openLedger(path, format), { code: 'LOCKED' });

        const readers = [0, 1000].map((poolPages) =>
          openLedger(path, { ...format, readOnly: true, poolPages }),
        );
        const goal = writer.acknowledged() + 200 + 7 * round;
        for (let seen = 0, turn = 0; seen < goal && writer.child.exitCode === null; turn++) {
          const acknowledged = writer.acknowledged();
          const count = readLedger(readers[turn % 2]);
          t.true(count === undefined || count >= acknowledged);
          seen = count ?? seen;
          await setTimeout(1);
        }
        writer.child.kill('SIGKILL');
        t.deepEqual(await writer.exit, [null, 'SIGKILL']);
        assertRecovers(t, path, format, writer.acknowledged());
        for (const reader of readers) {
          t.true(readLedger(reader) >= writer.acknowledged());
          reader.close();
        }
      }
    },
  );

  for (const [file, checkpointPages] of [
    ['log', 10_000],
    ['data', 4],
  ]) {
    test.serial(
      `a file-size limit on the ${file} is a typed error, and loses no commit: ${name}`,
      async (t) => {
        const path = indexPath();
        const writer = startWriter(t, path, { ...format, checkpointPages, durability: 'relaxed' }, 61);
        await writer.exit;
        t.true(writer.acknowledged() > 3);
        t.deepEqual(JSON.parse(writer.lines().at(-1)), {
          code: 'IO',
          cause: 'EFBIG',
          readable: writer.acknowledged(),
        });
        assertRecovers(t, path, format, writer.acknowledged());
      },
    );
  }
}
