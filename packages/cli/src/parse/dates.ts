import { InputError, InvalidRecord, quote } from '../errors.ts';
import { fractionDigits, isTimestampUnit, parseTimestamp, timestampAdvice } from './timestamps.ts';

export interface DateStyle {
  /** Settles what the text leaves open: `dmy` or `mdy`, the unit of a bare number, or a whole pattern. */
  dateFormat?: string | undefined;
  /** Reads dates by the pattern in `dateFormat`, if it is one. Returns milliseconds since 1970. */
  readPattern?: ((text: string) => number) | undefined;
  /** Whether digits finer than a millisecond may be cut off. */
  truncate?: boolean | undefined;
}

/** The named groups of a match. */
type Parts = Partial<Record<string, string>>;

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const MONTH = String.raw`(?<month>${MONTHS.map((name) => name.slice(0, 3)).join('[a-z]*|')}[a-z]*)\.?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const FRACTION = String.raw`(?:[.,](?<fraction>\d+))?`;
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?(?: ?(?<half>[ap])\.?m\.?)?`;
const OFFSET = String.raw`(?<sign>[+-])(?<offsetHours>\d\d?)(?::?(?<offsetMinutes>[0-5]\d))?`;
/** Beside an offset, a zone's name adds nothing: [Europe/Paris], (Central European Time), CET or +03. */
const ZONE_NAME = String.raw`(?: ?\[[\w/+:!-]+\]| \([a-z ]+\)| (?![ap]m\b)[a-z]{2,}(?:/[\w/+-]+)?| [+-]\d\d(?:\d\d)?(?=$))`;
const ZONE = String.raw`(?: ?(?:z(?:\[[\w/+:!-]+\])?|utc|gmt))?(?: ?${OFFSET}${ZONE_NAME}?)?`;
const TIME = String.raw`(?:(?:t|:|,? | at )${CLOCK}${ZONE})?`;

const SPELLINGS = [
  String.raw`(?<year>\d{4}|[+-]\d{6})[-/.](?<month>\d\d?)[-/.]${DAY}${TIME}`,
  String.raw`(?<left>\d\d?)(?<dot>\.) ?(?<right>\d\d?)\. ?${YEAR}${TIME}`,
  String.raw`(?<left>\d\d?)[-/](?<right>\d\d?)[-/]${YEAR}${TIME}`,
  String.raw`${WEEKDAY}${DAY}\.?[-/ ]?${MONTH},?[-/ ]?${YEAR}${TIME}`,
  String.raw`${WEEKDAY}${MONTH}[- ]${DAY},?[- ]${YEAR}${TIME}`,
  String.raw`${WEEKDAY}${MONTH} ${DAY} ${CLOCK}${ZONE} ${YEAR}`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:t(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)${FRACTION}${ZONE})?`,
  // A month stands for its first day.
  String.raw`(?<year>\d{4})[-/.m](?<month>\d\d)`,
  String.raw`(?<year>\d{4})[-/](?<month>\d)`,
  String.raw`(?<month>\d\d(?=\.)|\d\d?(?=[-/]))[-/.](?<year>\d{4})`,
  String.raw`${MONTH},?[-/ ]?(?<year>\d{4})`,
  String.raw`(?<year>\d{4})[-/ ]${MONTH}`,
].map((source) => new RegExp(`^${source}$`, 'i'));

function split(text: string): Parts | undefined {
  const spaced = text.replace(/[ \u00a0\u202f]{2,}|[\u00a0\u202f]/g, ' ');
  for (const spelling of SPELLINGS) {
    const match = spelling.exec(spaced);
    if (match !== null) return match.groups;
  }
  return undefined;
}

/** Whether the text is spelt like a date. Digits with at most one point are taken for a number. */
export function looksLikeDate(text: string): boolean {
  return !/^\d*\.?\d*$/.test(text) && split(text) !== undefined;
}

/** The order shown by the first date that can be read in one way only, as 31/01/2025 can. */
export function findDateOrder(cells: string[]): 'dmy' | 'mdy' | undefined {
  for (const cell of cells) {
    const parts = split(cell);
    if (Number(parts?.left) > 12) return 'dmy';
    if (Number(parts?.right) > 12) return 'mdy';
  }
  return undefined;
}

/** Reads a date in one of the usual spellings. A time that names no zone is in UTC, on every machine. */
export function parseDate(text: string, style: DateStyle): Date {
  const { dateFormat, readPattern, truncate } = style;
  const timestamp = isTimestampUnit(dateFormat) ? parseTimestamp(text, dateFormat, truncate) : undefined;
  const date = new Date(timestamp ?? readPattern?.(text) ?? calendarTime(text, style));
  if (Number.isNaN(date.getTime())) throw new InvalidRecord(`${quote(text)} is not a valid date.`);
  return date;
}

/** Milliseconds since 1970, or NaN for a day or a time that does not exist. */
function calendarTime(text: string, style: DateStyle): number {
  const parts = split(text);
  if (parts === undefined) throw notADate(text);
  if (parts.year?.length === 2) {
    throw new InputError(
      `${quote(text)} leaves the century open. Write the year with four digits, or load it with the ` +
        'pattern that it follows, such as --date-format M/d/yy or d.M.yy.',
    );
  }
  const [day, month] = dayAndMonth(text, parts, style);
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(parts.year), month - 1, day);
  if (midnight.getUTCMonth() !== month - 1) return NaN;
  const milliseconds = Number(fractionDigits(text, parts.fraction ?? '', 3, style.truncate));
  return midnight.getTime() + secondsAfterMidnight(parts) * 1000 + milliseconds;
}

function notADate(text: string): InputError {
  if (/^-?\d+(?:\.\d+)?$/.test(text)) {
    return new InputError(`${quote(text)} is a number, not a date. ${timestampAdvice(text)}`);
  }
  const problem = `${quote(text)} is not a date. Write it like 2025-01-31 or 2025-01-31T09:30:00+01:00`;
  // An abbreviation such as CST names several zones, and a pattern that skipped it would shift the time.
  if (/:\d\d(?:[.,]\d+)? ?[A-Z]{3,5}\b/.test(text))
    return new InputError(`${problem}: a zone needs its offset.`);
  return new InvalidRecord(`${problem}, or load it with its pattern, such as --date-format d/M/yyyy.`);
}

function dayAndMonth(text: string, parts: Parts, { dateFormat }: DateStyle): [number, number] {
  if (parts.month !== undefined) {
    const name = parts.month.toLowerCase();
    return [Number(parts.day ?? 1), Number(name) || MONTHS.findIndex((month) => month.startsWith(name)) + 1];
  }
  const [left, right] = [Number(parts.left), Number(parts.right)];
  const order = dateFormat === 'dmy' || dateFormat === 'mdy' ? dateFormat : findDateOrder([text]);
  // Those who write dots put the day first.
  if (order === undefined && left !== right && parts.dot === undefined) {
    throw new InputError(
      `${quote(text)} is ambiguous: the day or the month may come first. ` +
        'Write it like 2025-01-31, or load it with --date-format dmy or mdy.',
    );
  }
  const [day, month] = order === 'mdy' ? [right, left] : [left, right];
  if (month > 12 && day <= 12)
    throw new InputError(`${quote(text)} is not a valid date when read as ${order}.`);
  return [day, month];
}

/** Counts from midnight in UTC, so an offset can take the result outside the day. */
function secondsAfterMidnight(parts: Parts): number {
  const [hour, minute, second] = [
    Number(parts.hour ?? 0),
    Number(parts.minute ?? 0),
    Number(parts.second ?? 0),
  ];
  const offset = Number(parts.offsetHours ?? 0) * 60 + Number(parts.offsetMinutes ?? 0);
  if (hour > (parts.half === undefined ? 23 : 12) || minute > 59 || second > 59 || offset >= 24 * 60)
    return NaN;
  const hourOfDay = parts.half === undefined ? hour : (hour % 12) + (/p/i.test(parts.half) ? 12 : 0);
  return (hourOfDay * 60 + minute + (parts.sign === '-' ? offset : -offset)) * 60 + second;
}
