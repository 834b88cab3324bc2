// Keys of any length, as lines of text that sort as the keys do.

import { readFileSync } from 'node:fs';
import { randomBelow, seededRandom, type Random } from '../random.ts';

/** A sensor and a time. As text it is the sensor, a tab, and the time in 13 digits of milliseconds. */
export type Reading = [sensor: string, time: Date];

const SYLLABLES = 'ba co de fi gu ha jo ke li mo nu pa qui ro sa te vi wo xe zu'.split(' ');
const SECTIONS = ['catalog/products', 'catalog/categories', 'support/articles', 'community/forum/threads'];
const HOSTS = 40;
const SENSORS = 200;
const FIRST_READING = Date.UTC(2024, 0, 1);
const READING_MILLISECONDS = 10_000;

function word(syllables: number, random: Random): string {
  return Array.from({ length: syllables }, () => SYLLABLES[randomBelow(SYLLABLES.length, random)]).join('');
}

function hex(digits: number, random: Random): string {
  return randomBelow(16 ** digits, random)
    .toString(16)
    .padStart(digits, '0');
}

/** About 90 bytes each. A few hosts have most of them, and neighbours share all but their last 15 bytes or so. */
function urls(count: number, random: Random): string[] {
  const hosts = Array.from({ length: HOSTS }, () => `https://www.${word(4, random)}.example.com/en-us`);
  return Array.from({ length: count }, (_, id) => {
    const host = hosts[Math.floor(HOSTS * random() ** 3)];
    const section = SECTIONS[randomBelow(SECTIONS.length, random)];
    return [host, section, `${word(1, random)}-and-${word(1, random)}`, `${word(3, random)}-${id}.html`].join(
      '/',
    );
  });
}

function uuids(count: number, random: Random): string[] {
  return Array.from({ length: count }, () => {
    const variant = '89ab'[randomBelow(4, random)] + hex(3, random);
    return [
      hex(8, random),
      hex(4, random),
      `4${hex(3, random)}`,
      variant,
      hex(6, random) + hex(6, random),
    ].join('-');
  });
}

/** Each sensor reports every ten seconds, up to a second late. */
function readings(count: number, random: Random): string[] {
  const sensors = Array.from({ length: SENSORS }, (_, id) => `plant-${id % 7}/${word(3, random)}-${id}`);
  return Array.from({ length: count }, (_, at) => {
    const time = FIRST_READING + Math.floor(at / SENSORS) * READING_MILLISECONDS + randomBelow(1000, random);
    return formatReading([sensors[at % SENSORS], new Date(time)]);
  });
}

export const TEXT_GENERATORS = {
  urls: { kind: 'string', generate: urls },
  uuids: { kind: 'uuid', generate: uuids },
  readings: { kind: 'reading', generate: readings },
} as const;

export function generateText(name: keyof typeof TEXT_GENERATORS, count: number): string[] {
  return sortDistinct(TEXT_GENERATORS[name].generate(count, seededRandom(1)));
}

/** The distinct lines of a UTF-8 file, without the empty one. */
export function readWords(path: string): string[] {
  return sortDistinct(readFileSync(path, 'utf8').split(/\r?\n/).filter(Boolean));
}

export function formatReading([sensor, time]: Reading): string {
  return [sensor, time.getTime()].join('\t');
}

export function parseReading(text: string): Reading {
  const [sensor, time] = text.split('\t');
  return [sensor, new Date(Number(time))];
}

/** Sorts by UTF-8 bytes. JavaScript's own order is the same unless there are surrogates. */
function sortDistinct(lines: string[]): string[] {
  if (lines.some((line) => /[\ud800-\udfff]/.test(line))) {
    lines.sort((left, right) => Buffer.compare(Buffer.from(left), Buffer.from(right)));
  } else {
    lines.sort();
  }
  return lines.filter((line, at) => line !== lines[at - 1]);
}
