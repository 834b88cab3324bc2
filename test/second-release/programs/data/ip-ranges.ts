// The world's IP ranges, from the package @ip-location-db/geo-whois-asn-country by sapics (CC0), which is built on
// statistics of the NRO, nro.net (CC BY 4.0).
import { readFileSync } from 'node:fs';

export interface IpRange {
  first: bigint;
  last: bigint;
  /** Two letters, as in ISO 3166. */
  country: string;
}

export function ipv4Number(dotted: string): number {
  return dotted.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
}

export function ipv6Text(address: bigint): string {
  const digits = address.toString(16).padStart(32, '0');
  return digits.replace(/.{4}(?!$)/g, '$&:');
}

/** Cuts ranges, sorted by first address, into ones that do not overlap. Where two did, the later wins. */
export function* disjoint(ranges: IpRange[]): Generator<IpRange> {
  const enclosing: IpRange[] = [];
  for (const [position, range] of ranges.entries()) {
    enclosing.push(range);
    const end = ranges[position + 1]?.first ?? 2n ** 128n;
    let first = range.first;
    for (let top = enclosing.at(-1); top && first < end; top = enclosing.at(-1)) {
      const last = top.last < end ? top.last : end - 1n;
      if (first <= last) {
        yield { first, last, country: top.country };
        first = last + 1n;
      }
      if (top.last < first) enclosing.pop();
    }
  }
}

/** The ranges in order. The file nests some in others; these do not overlap. */
export function readRanges(family: 'ipv4' | 'ipv6'): IpRange[] {
  const file = `@ip-location-db/geo-whois-asn-country/geo-whois-asn-country-${family}-num.csv`;
  const rows = readFileSync(new URL(import.meta.resolve(file)), 'utf8')
    .trim()
    .split('\n');
  const ranges = rows.map((row) => {
    const [first, last, country] = row.split(',');
    return { first: BigInt(first), last: BigInt(last), country };
  });
  return [...disjoint(ranges)];
}
