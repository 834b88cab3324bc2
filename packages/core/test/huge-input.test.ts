import test from 'ava';
import { describe } from '@aulid/pager';
import { memoryBackend, openDatabase } from 'aulid';

const MAX_VALUE_BYTES = 2 ** 28;
const jsonIndex = () => openDatabase(memoryBackend()).index('documents', { values: 'json' });

function doubled(times, leaf, pair) {
  let value = leaf;
  for (let level = 0; level < times; level++) value = pair(value);
  return value;
}

test('a JSON value that is too long is refused after a look at few of its members', (t) => {
  let looks = 0;
  const watched = (value) => ({ toJSON: () => (looks++, value) });
  const index = jsonIndex();
  for (const value of [
    doubled(40, watched(1), (member) => [member, member]),
    doubled(200, watched(null), (member) => ({ left: member, right: member })),
    doubled(40, watched(''), (member) => ({ toJSON: () => [member, member] })),
    doubled(24, watched(Math.PI), (member) => [member, member]),
    doubled(40, watched(1), (member) => [[member], member]),
    Array(10_000).fill(Array(100).fill(watched('\0'.repeat(100)))),
    Array(10_000).fill(Buffer.alloc(2 ** 16, 200)),
    { attachment: Buffer.alloc(MAX_VALUE_BYTES) },
  ]) {
    looks = 0;
    t.throws(() => index.put(1, value), { code: 'LIMIT_EXCEEDED', message: /256 MiB/ });
    t.true(looks < 10_000, `${looks} looks`);
  }
  t.is(index.size, 0);
});

test('shared members are stored, and checked wherever they appear', (t) => {
  const index = jsonIndex();
  const shared = doubled(10, { é: 'é', absent: undefined }, (member) => [member, member]);
  index.put(1, [shared, shared]);
  t.is(JSON.stringify(index.get(1)), JSON.stringify([shared, shared]));
  const sunk = doubled(250, shared, (member) => [member]);
  t.throws(() => index.put(1, [shared, sunk]), { code: 'LIMIT_EXCEEDED', message: /256 levels/ });
  const byName = { toJSON: (name) => (name === 'sound' ? shared : [shared, NaN]) };
  t.throws(() => index.put(1, { sound: byName, other: byName }), { code: 'INVALID_VALUE' });
});

test('the limit on a JSON value is exact', (t) => {
  const member = { 'é\n': [1.5, null, [], {}, Buffer.alloc(2 ** 16, 'a\0x')], absent: undefined };
  const bytes = Buffer.byteLength(JSON.stringify(member)) + ','.length;
  const copies = Math.floor(MAX_VALUE_BYTES / bytes) - 1;
  const padding = MAX_VALUE_BYTES - copies * bytes - '[""'.length;
  // The NaN is reached only if all before it is within the limit, which spares making 256 MiB of text.
  const put = (extra) =>
    jsonIndex().put(1, [[...Array(copies).fill(member), 'x'.repeat(padding + extra)], NaN]);
  t.throws(() => put(-1), { code: 'INVALID_VALUE' });
  t.throws(() => put(0), { code: 'LIMIT_EXCEEDED' });
});

test('a refusal is short, whatever the size of the input', (t) => {
  const bigint = 1n << 100_000_000n;
  const text = 'x'.repeat(1e6);
  const database = openDatabase(memoryBackend());
  const numbers = database.index('numbers');
  const tuples = database.index('tuples', { keys: ['uuid', 'int64'], values: 'json' });
  for (const input of [
    ...[bigint, -bigint, [bigint], { bigint }, Object(bigint), new Set([bigint])],
    ...[text, { [text]: text }, Symbol(text), new Error(text), new RegExp(text), Buffer.from(text)],
    Object.fromEntries(Array.from({ length: 10_000 }, (_, number) => [`field${number}`, number])),
  ]) {
    for (const call of [
      () => numbers.get(input),
      () => numbers.put(1, input),
      () => numbers.range({ limit: input }),
      () => tuples.get([input, input]),
      () => database.index(input),
      () => database.index('numbers', { tuning: { alpha: input } }),
    ]) {
      const { message } = t.throws(call, { name: 'AulidError' });
      t.true(message.length < 300, message);
    }
  }
  t.throws(() => openDatabase(text), { code: 'LIMIT_EXCEEDED', message: /^A path of 1000000 characters/ });
  t.true(t.throws(() => openDatabase(text.slice(0, 30_000)), { name: 'AulidError' }).message.length <= 1000);
});

test('a message shows the start of a value', (t) => {
  for (const [value, shown] of [
    [-0, '-0'],
    [2n ** 64n, '18446744073709551616n'],
    [-(10n ** 40n), 'a negative bigint of more than 40 digits'],
    ['"a\n\x9b\ud800', `'"a\\n\\u009b\\ud800'`],
    ['x'.repeat(42), `'${'x'.repeat(40)}'... 2 more characters`],
    [[1, [2], {}, null, 5], '[ 1, [Array], [Object], null, ... 1 more ]'],
    [Buffer.of(1, 2), 'Buffer(2) [ 1, 2 ]'],
    [{ id: 1n, 'a b': new Date(NaN) }, "{ id: 1n, 'a b': Invalid Date }"],
    [Object.create(null), '{}'],
    [new Map(), '[Map]'],
  ]) {
    t.is(describe(value), shown);
  }
});
