// Which country is an address in? Key each range by its first address, and `floor` finds the only one that can
// hold it.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open, type Index } from 'aulid';
import { addressOf, readRanges } from './data/ip-ranges.ts';

function countryOf(index: Index<'uint64', 'json'>, text: string): string | undefined {
  const address = addressOf(text);
  const pair = index.floor(address);
  if (pair === undefined) return undefined;
  const [last, country] = pair[1] as [number, string];
  return address <= last ? country : undefined;
}

const folder = mkdtempSync(join(tmpdir(), 'aulid-'));
const path = join(folder, 'countries.aulid');

// Build the file once...
const writer = open(path, { values: 'json' });
const pairs = readRanges().map(({ first, last, country }) => [first, [last, country]] as const);
writer.bulkLoad(pairs, { fill: 1 });
writer.close();

// ...and read it from any number of processes.
const index = open(path, { values: 'json', readOnly: true });
console.log(`Among ${index.size} ranges, 133.11.0.1 is in ${countryOf(index, '133.11.0.1')}.`);

assert.equal(countryOf(index, '133.11.0.1'), 'JP');
assert.equal(countryOf(index, '8.8.8.8'), 'US');
assert.equal(countryOf(index, '240.0.0.1'), undefined, 'a reserved address lies beyond the end of its floor');
assert.equal(countryOf(index, '0.0.0.1'), undefined, 'this one has no floor');

index.close();
rmSync(folder, { recursive: true });
