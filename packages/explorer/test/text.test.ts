import test from 'ava';
import { placesOf } from '../src/axis.ts';
import { keyText, parseKey } from '../src/keys.ts';
import { valueText } from '../src/values.ts';

/** Each in order. */
const KEYS = [
  ['uint64', [2n ** 63n, 2n ** 63n + 1n, 2n ** 63n + 4n]],
  ['int64', [-(2n ** 63n), 0n, 2n ** 63n - 1n]],
  ['float64', [-Number.MAX_VALUE, 5e-324, Number.MAX_VALUE]],
  ['date', [new Date(-8.64e15), new Date(1), new Date(8.64e15)]],
  ['boolean', [false, true]],
  ['string', ['', ' a,\n', 'é']],
  ['string', ['https://example.org/a', 'https://example.org/ab', 'https://example.org/b']],
  ['string', [' a', '"a"', 'a\nb', 'a\\nb', 'b ', 'c\u202e']],
  [['string'], [[''], ['"a'], ['a\nb']]],
  ['bytes', [Uint8Array.of(), Uint8Array.of(0, 255), Uint8Array.of(1)]],
  ['uuid', ['0', '7', 'f'].map((digit) => `${digit}0000000-0000-4000-8000-000000000000`)],
  ['ip', ['9.0.0.1', '10.0.0.1', '200.0.0.0']],
  ['ip', ['::1', '2001:db8::', '2a00:1:2:3:4:5:6:7']],
  [
    ['string', ['uint64', 'float64'], 'date'],
    [1n, 5n, 2n ** 60n + 1n].map((id) => ['a, "b"', [id, Infinity], new Date(0)]),
  ],
];

for (const [position, [type, keys]] of KEYS.entries()) {
  test(`keys come back from their text, and keep their order on the axis: ${position} ${type}`, (t) => {
    t.deepEqual(
      keys.map((key) => parseKey(keyText(key), type)),
      keys,
    );
    const places = placesOf(keys, type);
    t.deepEqual([places[0], places.at(-1)], [0, 1]);
    t.true(
      places.every((place, at) => at === 0 || place > places[at - 1]),
      `${places}`,
    );
  });
}

test('the axis takes infinite keys, one key and none', (t) => {
  t.deepEqual(placesOf([-Infinity, 1, 2, 5, Infinity], 'float64'), [0, 0, 0.25, 1, 1]);
  t.deepEqual([placesOf(['a'], 'string'), placesOf([], 'string'), placesOf([], ['ip'])], [[0], [], []]);
});

test('a string that a text field would change, or that cannot be seen, is shown in quotes', (t) => {
  const keys = ['a "b"', 'C:\\new', '', 'a ', '"a"', 'a\nb', '\u202e', ['\u202e']];
  const texts = ['a "b"', 'C:\\new', '""', '"a "', '"\\"a\\""', '"a\\nb"', '"\\u202e"', '["\\u202e"]'];
  t.deepEqual(keys.map(keyText), texts);
});

test('keys are read as people type them', (t) => {
  t.is(parseKey(' 42 ', 'uint64'), 42n);
  t.deepEqual(parseKey('2025-01-31 12:00', 'date'), new Date('2025-01-31T12:00Z'));
  t.deepEqual(parseKey('2025-01-31T00:30+02:00', 'date'), new Date('2025-01-30T22:30Z'));
  t.deepEqual(parseKey('Oslo, 2025-01-31', ['string', 'date']), ['Oslo', new Date('2025-01-31')]);
  t.deepEqual(parseKey('Oslo', ['string', 'date']), ['Oslo']);
});

test('text that is no key is refused, and never rounded', (t) => {
  for (const [text, type, message] of [
    ['1.5', 'uint64', /whole number/],
    ['', 'float64', /not a number/],
    ['yes', 'boolean', /true or false/],
    ['2025-02-30', 'date', /not a date/],
    ['1/2/2025', 'date', /not a date/],
    ['abc', 'bytes', /hexadecimal/],
    ['[9007199254740993]', ['uint64'], /quotes/],
    ['"a', 'string', /JSON string/],
    ['[1', ['uint64'], /JSON array/],
    ['[null]', ['string'], /null is no string/],
    ['1, 2', ['uint64'], /too many/],
  ])
    t.throws(() => parseKey(text, type), { message });
});

test('a value is shown whole, or cut with a mark', (t) => {
  const value = { a: [1n, -0, null], b: new Map([['k', new Set([new Date(0)])]]), c: Uint8Array.of(1, 171) };
  t.is(
    valueText(value, 99),
    '{"a": [1, -0, null], "b": Map {"k": Set {1970-01-01T00:00:00.000Z}}, "c": 0x01ab}',
  );
  t.deepEqual(
    [valueText('abcd', 4), valueText('abcde', 4), valueText('abc😀', 4)],
    ['abcd', 'abcd…', 'abc…'],
  );
  t.is(valueText(new Float64Array(5_000_000), 6), '[0, 0,…');
});
