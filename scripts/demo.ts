// Indexes the world's IP ranges with each tuning and a B+-tree, looks up addresses, and counts the blocks read.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { isIP, isIPv4 } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileBackend, openDatabase, type Database, type IndexOptions } from 'aulid';
import { countBlocks } from 'aulid/testkit';
import { ipv4Number, ipv6Text, readRanges, type IpRange } from '../examples/data/ip-ranges.ts';

const CREDIT = `Data: ip-location-db by sapics (CC0), from statistics of the NRO, nro.net (CC BY 4.0).
It is a snapshot with known errors: good for a demo, not for locating your users.`;

const ONE_READ = `With tuning: 'one-read', models in memory name the leaf of a key, so a lookup reads that leaf alone.
A key too near a leaf's edge takes a second read. The models cost the memory shown, and gain nothing
once a cache holds the pages above the leaves.`;

const ADDRESSES = [
  ...['8.8.8.8', '130.102.0.1', '133.11.0.1', '200.160.2.3', '240.0.0.1'],
  ...['2001:4860:4860::8888', '2001:12ff:0:4::6', '2a01:4f8::1', 'fe80::1'],
];

// An 'ip' key holds either family. IPv4 addresses are numbers here, so that both of AULID's routers are measured.
const IPV4 = { keys: 'uint64', values: 'string' } as const;
const IPV6 = { keys: 'ip', values: 'string' } as const;

const INDEXES: Record<string, IndexOptions<'uint64' | 'ip', 'string'>> = {
  'IPv4, AULID, one read': { ...IPV4, tuning: 'one-read' },
  'IPv4, AULID': IPV4,
  'IPv4, AULID as in the paper': { ...IPV4, tuning: 'paper' },
  'IPv4, B+-tree': { ...IPV4, structure: 'btree' },
  'IPv6, AULID, one read': { ...IPV6, tuning: 'one-read' },
  'IPv6, AULID': IPV6,
  'IPv6, B+-tree': { ...IPV6, structure: 'btree' },
};

const NO_COUNTRY = '';
const SAMPLE_STEP = 50;

type Boundary = [first: bigint | string, country: string];

/** The first address of each range, and of each gap after one. So an address is in the country of its `floor`. */
function boundariesOf(ranges: IpRange[], keyOf: (address: bigint) => bigint | string): Boundary[] {
  const boundaries: Boundary[] = [];
  for (const [position, { first, last, country }] of ranges.entries()) {
    boundaries.push([keyOf(first), country]);
    if (ranges[position + 1]?.first !== last + 1n) boundaries.push([keyOf(last + 1n), NO_COUNTRY]);
  }
  return boundaries;
}

function countryOf(db: Database, address: string): string {
  const pair = isIPv4(address)
    ? db.index('IPv4, AULID, one read', IPV4).floor(ipv4Number(address))
    : db.index('IPv6, AULID, one read', IPV6).floor(address);
  if (pair === undefined || pair[1] === NO_COUNTRY) return 'in no range';
  return new Intl.DisplayNames('en', { type: 'region' }).of(pair[1]) ?? pair[1];
}

/** Looks up a sample of keys with no pool, and counts the reads below the index. */
function measure(
  path: string,
  name: string,
  boundaries: Boundary[],
): { blocks: number; bytes: number; modelBytes: number } {
  const backend = countBlocks(fileBackend(path));
  using db = openDatabase(backend, { readOnly: true, poolPages: 0 });
  const index = db.index(name, INDEXES[name]);
  const sample = boundaries.filter((_, position) => position % SAMPLE_STEP === 0);
  const { reads } = backend.measure(() => {
    for (const [first, country] of sample) assert.equal(index.get(first), country);
  });
  const { pages, models } = index.stats();
  return {
    blocks: reads / sample.length,
    bytes: (pages.leaf + pages.inner) * index.format.pageSize,
    modelBytes: models?.bytes ?? 0,
  };
}

function demonstrate(path: string, addresses: string[]): void {
  const [ipv4, ipv6] = [readRanges('ipv4'), readRanges('ipv6')];
  const boundaries = { uint64: boundariesOf(ipv4, (address) => address), ip: boundariesOf(ipv6, ipv6Text) };
  const boundariesIn = (name: string): Boundary[] => boundaries[INDEXES[name].keys ?? 'uint64'];

  using db = openDatabase(path);
  for (const [name, options] of Object.entries(INDEXES)) db.index(name, options).bulkLoad(boundariesIn(name));
  const [ipv4Count, ipv6Count] = [ipv4, ipv6].map(({ length }) => length.toLocaleString('en'));
  console.log(`Indexed ${ipv4Count} IPv4 ranges and ${ipv6Count} IPv6 ranges in one file.\n`);

  const width = Math.max(...addresses.map(({ length }) => length)) + 2;
  for (const address of addresses) console.log(`  ${address.padEnd(width)}${countryOf(db, address)}`);

  console.log(`\nLooking up every ${SAMPLE_STEP}th key, with 4 KiB blocks and no cache:\n`);
  console.log(`${'Blocks per lookup'.padStart(48)}${'Size'.padStart(10)}${'Models'.padStart(10)}`);
  for (const name of Object.keys(INDEXES)) {
    const { blocks, bytes, modelBytes } = measure(path, name, boundariesIn(name));
    const size = `${(bytes / 1e6).toFixed(2)} MB`;
    const memory = modelBytes === 0 ? '' : `${(modelBytes / 1e3).toFixed(1)} kB`.padStart(10);
    console.log(`  ${name.padEnd(29)}${blocks.toFixed(2).padStart(17)}${size.padStart(10)}${memory}`);
  }
  console.log(`\n${ONE_READ}\n\n${CREDIT}`);
}

const given = process.argv.slice(2);
// An 'ip' key has no zone, such as the %eth0 that `isIP` accepts.
const mistake = given.find((address) => isIP(address) === 0 || address.includes('%'));
if (mistake !== undefined) {
  console.error(`${JSON.stringify(mistake)} is not an IP address. Try: pnpm demo 8.8.8.8 2001:4860::1`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'aulid-demo-'));
try {
  demonstrate(join(folder, 'countries.aulid'), given.length > 0 ? given : ADDRESSES);
} finally {
  rmSync(folder, { recursive: true });
}
