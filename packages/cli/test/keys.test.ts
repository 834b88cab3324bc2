import test from 'ava';
import fc from 'fast-check';
import { keyText } from '../src/output/pairs.ts';
import { parseDate } from '../src/parse/dates.ts';
import { type KeyNotation, parseKey } from '../src/parse/keys.ts';
import { parseKeyArgument } from '../src/parse/notation.ts';

test('the usual spellings of a date agree', (t) => {
  const days = [
    '2025-01-31',
    '2025/1/31',
    '31.01.2025',
    '31/01/2025',
    '1/31/2025',
    '31-Jan-2025',
    'January 31st, 2025',
    '20250131',
  ];
  for (const text of days) t.is(parseDate(text, {}).toISOString(), '2025-01-31T00:00:00.000Z', text);
  for (const text of ['2025-02', '2025/2', '02/2025', '02.2025', '2025M02', 'Feb 2025', '2025-Feb']) {
    t.is(parseDate(text, {}).toISOString(), '2025-02-01T00:00:00.000Z', text);
  }
  const times = [
    '2025-01-31T21:30:00Z',
    '2025-01-31 21:30',
    '2025-02-01T03:00:00.000000+05:30',
    '1/31/2025 9:30:00 PM',
    'Fri, 31 Jan 2025 21:30:00 GMT',
    '31/Jan/2025:16:30:00 -0500',
    'Fri Jan 31 21:30:00 UTC 2025',
    '20250131T213000Z',
    '2025-01-31T22:30:00+01:00[Europe/Paris]',
    '2025-01-31T21:30Z[UTC]',
    '2025-01-31 22:30:00 +0100 CET',
    '2025-02-01 00:30:00 +0300 +03',
  ];
  for (const text of times) t.is(parseDate(text, {}).toISOString(), '2025-01-31T21:30:00.000Z', text);
});

test('digits finer than a millisecond are cut only on request', (t) => {
  t.throws(() => parseDate('1970-01-01T00:00:00.0019Z', {}), { message: /--truncate/ });
  t.is(parseDate('1970-01-01T00:00:00.0019Z', { truncate: true }).getTime(), 1);
});

test('a long fraction is rounded only for a declared float', (t) => {
  const read = (declared: boolean) =>
    parseKey('0.12345678901234567890123', { notation: 'float64', decimal: 'point', declared });
  t.throws(() => read(false), { message: /--keys float64/ });
  t.is(read(true), 0.12345678901234568);
});

test('text that is no key is refused with its cause', (t) => {
  const cases: [string, KeyNotation, RegExp][] = [
    ['2025-02-30', 'date', /not a valid date/],
    ['2025-01-31 24:01', 'date', /not a valid date/],
    ['31/01/25', 'date', /century/],
    ['soon', 'date', /not a date/],
    ['1.2.3.256', 'uint64', /not an IPv4 address/],
    ['10.0.0.1/8', 'uint64', /not the start/],
    ['2001:db8::1', 'uint64', /IPv6/],
    ['9223372036854775808', 'int64', /outside the range/],
    ['NaN', 'float64', /not a number/],
    ['1e999', 'float64', /does not fit/],
    ['9'.repeat(401), 'uint64', /longer than/],
  ];
  for (const [text, type, message] of cases) t.throws(() => parseKeyArgument(text, type), { message }, text);
});

test('every printed key reads back as itself', (t) => {
  const keys = {
    uint64: fc.bigInt(0n, 2n ** 64n - 1n),
    int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    float64: fc.double({ noNaN: true }).map((key) => key + 0),
    date: fc.date({ noInvalidDate: true }),
  };
  for (const [type, arbitrary] of Object.entries(keys)) {
    for (const key of fc.sample<bigint | number | Date>(arbitrary, { seed: 1, numRuns: 2000 })) {
      t.deepEqual(parseKeyArgument(keyText(key), type as KeyNotation), key);
    }
  }
});
