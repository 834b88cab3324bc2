import test from 'ava';
import { execa } from 'execa';
import fc from 'fast-check';
import { disjoint } from '../../examples/data/ip-ranges.ts';
import { ROOT, tokensOf } from './pages.ts';

const demo = execa({ cwd: ROOT, preferLocal: true, reject: false, env: { NODE_V8_COVERAGE: '' } });

test('the demo locates addresses, and prints the figures that the README gives', async (t) => {
  const { exitCode, stdout, stderr } = await demo`tsx scripts/demo.ts`;
  t.is(exitCode, 0, stderr);
  t.regex(stdout, /133\.11\.0\.1 +Japan/);
  t.regex(stdout, /2001:4860:4860::8888 +United States/);
  t.regex(stdout, /fe80::1 +in no range/);
  t.regex(stdout, /240\.0\.0\.1 +in no range/);

  const printed = [...stdout.matchAll(/(\d\.\d\d) +([\d.]+ MB) *(.*)$/gm)].map((match) => match.slice(1));
  const table = tokensOf('README.md', 'table').find(({ header }) => header[1].text === 'Blocks per lookup');
  t.deepEqual(
    printed,
    table.rows.map((row) => row.slice(1).map(({ text }) => text)),
  );
});

test('overlapping ranges are cut so that each address is in the last that held it', (t) => {
  const spans = fc.array(fc.tuple(fc.nat(30), fc.nat(15)), { maxLength: 8 });
  const addresses = Array.from({ length: 50 }, (_, address) => BigInt(address));
  const countriesAt = (ranges, address) =>
    ranges.filter(({ first, last }) => first <= address && address <= last).map(({ country }) => country);

  const property = fc.property(spans, (given) => {
    const ranges = given
      .map(([first, size], position) => ({
        first: BigInt(first),
        last: BigInt(first + size),
        country: `${position}`,
      }))
      .sort((left, right) => Number(left.first - right.first));
    const cut = [...disjoint(ranges)];
    return (
      cut.every(({ first }, position) => position === 0 || first > cut[position - 1].last) &&
      addresses.every((address) => countriesAt(cut, address)[0] === countriesAt(ranges, address).at(-1))
    );
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});
