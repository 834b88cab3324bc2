// The world's IPv4 ranges, from the package @ip-location-db/geo-whois-asn-country by sapics (CC0), which is built on
// statistics of the NRO, nro.net (CC BY 4.0).
import { readFileSync } from 'node:fs';

const FILE = '@ip-location-db/geo-whois-asn-country/geo-whois-asn-country-ipv4-num.csv';

export interface IpRange {
  first: number;
  last: number;
  /** Two letters, as in ISO 3166. */
  country: string;
}

export function addressOf(dotted: string): number {
  return dotted.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
}

/** Cuts ranges, sorted by first address, into ones that do not overlap. Where two did, the later wins. */
export function* disjoint(ranges: IpRange[]): Generator<IpRange> {
  const enclosing: IpRange[] = [];
  for (const [position, range] of ranges.entries()) {
    enclosing.push(range);
    const end = ranges[position + 1]?.first ?? Infinity;
    let first = range.first;
    for (let top = enclosing.at(-1); top && first < end; top = enclosing.at(-1)) {
      const last = Math.min(top.last, end - 1);
      if (first <= last) yield { first, last, country: top.country };
      first = Math.max(first, last + 1);
      if (top.last < first) enclosing.pop();
    }
  }
}

/** The ranges in order. The file nests some in others; these do not overlap. */
export function readRanges(): IpRange[] {
  const text = readFileSync(new URL(import.meta.resolve(FILE)), 'utf8');
  const rows = text
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return [
    ...disjoint(
      rows.map(([first, last, country]) => ({ first: Number(first), last: Number(last), country })),
    ),
  ];
}
