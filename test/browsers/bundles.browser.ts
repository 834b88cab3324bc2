import test from 'ava';
import { bundle } from './harness.ts';

const sizeOf = async (names) =>
  (await bundle(`export { ${names} } from 'aulid/web';`, { minify: true })).length;

test('a page that only connects gets no engine, and openRemote less than a database', async (t) => {
  const [page, remote, database] = await Promise.all(
    ['connect', 'openRemote', 'openDatabase, opfsBackend'].map(sizeOf),
  );
  t.true(page < 10_000, `connect takes ${page} bytes`);
  t.true(remote < database, `openRemote takes ${remote} bytes, and a database ${database}`);
});
