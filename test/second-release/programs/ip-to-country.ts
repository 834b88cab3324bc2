// Which country is an IPv4 address in? Key each range by its first address, and `floor` finds the only one that can
// hold it. scripts/demo.ts does the same for IPv6, with keys of the type 'ip'.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json, openDatabase } from 'aulid';
import { ipv4Number, readRanges } from './data/ip-ranges.ts';

const RANGES = { values: json<[last: number, country: string]>() };

const folder = mkdtempSync(join(tmpdir(), 'aulid-'));
const path = join(folder, 'countries.aulid');

// Build the file once...
const writer = openDatabase(path);
writer.index('ranges', RANGES).bulkLoad(
  readRanges('ipv4').map(({ first, last, country }) => [first, [Number(last), country]]),
  { fill: 1 },
);
writer.close();

// ...and read it from any number of processes.
const db = openDatabase(path, { readOnly: true });
const ranges = db.index('ranges', RANGES);

function countryOf(text: string): string | undefined {
  const address = ipv4Number(text);
  const pair = ranges.floor(address);
  if (pair === undefined) return undefined;
  const [last, country] = pair[1];
  return address <= last ? country : undefined;
}

console.log(`Among ${ranges.size} ranges, 133.11.0.1 is in ${countryOf('133.11.0.1')}.`);

assert.equal(countryOf('133.11.0.1'), 'JP');
assert.equal(countryOf('8.8.8.8'), 'US');
assert.equal(countryOf('240.0.0.1'), undefined, 'a reserved address lies beyond the end of its floor');
assert.equal(countryOf('0.0.0.1'), undefined, 'this one has no floor');

db.close();
rmSync(folder, { recursive: true });
