/** Dates that are written as bare numbers. */
import { InputError, quote } from '../errors.ts';

/** For each unit of Unix time, how many places the decimal point moves right to give milliseconds. */
const UNIX_UNITS = { unix: 3, 'unix-ms': 0, 'unix-us': -3, 'unix-ns': -6 };
type TimestampUnit = keyof typeof UNIX_UNITS | 'excel';

const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:e\+?(\d+))?$/i;
const YEAR_0 = Date.parse('0000-01-01');
const YEAR_10000 = Date.parse('+010000-01-01');
const DAY_MILLISECONDS = 86_400_000;
const SERIAL_DAY_OF_1970 = 25_569;
/** Excel counts a 29 February 1900 and other spreadsheets do not, so they agree only from here on. */
const FIRST_SURE_SERIAL_DAY = 61;

export function isTimestampUnit(name: string | undefined): name is TimestampUnit {
  return name === 'excel' || Object.hasOwn(UNIX_UNITS, name ?? '');
}

/** Milliseconds since 1970, or `undefined` if the text is not a number. */
export function parseTimestamp(text: string, unit: TimestampUnit, truncate = false): number | undefined {
  const match = NUMBER.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  if (Number(exponent) > fraction.length) {
    throw new InputError(`${quote(text)} has lost its last digits. Export the column again as text.`);
  }
  let time;
  if (unit === 'excel') {
    if (Number(text) < FIRST_SURE_SERIAL_DAY)
      throw new InputError(`The serial day ${text} is before March 1900.`);
    time = Math.round((Number(text) - SERIAL_DAY_OF_1970) * DAY_MILLISECONDS);
  } else {
    // The digits are moved as text, as nanoseconds do not fit a float.
    const digits = `000000${whole}${fraction}`;
    const kept = 6 + whole.length + Number(exponent) + UNIX_UNITS[unit];
    time = Number(sign + digits.slice(0, kept).padEnd(kept, '0'));
    if (time >= YEAR_0 && time < YEAR_10000) fractionDigits(text, digits.slice(kept), 0, truncate);
  }
  if (time >= YEAR_0 && time < YEAR_10000) return time;
  throw new InputError(
    `As ${unit}, ${quote(text)} lies outside the years 0 to 9999. ${timestampAdvice(text)}`,
  );
}

/** Names the reading of a number that gives a date in our own times. */
export function timestampAdvice(text: string): string {
  const compact = /^(?:19|20)\d\d(?:(?:0[1-9]|1[0-2])(?:[0-3]\d(?:[0-2]\d(?:[0-5]\d){0,2})?)?)?$/.test(text);
  const pattern = `--date-format ${'yyyyMMddHHmmss'.slice(0, text.length)}`;
  const size = Math.abs(Number(text));
  if (size < 1e6) {
    return `If it is ${compact ? `a year or a month, pass ${pattern}` : "a spreadsheet's serial day, pass --date-format excel"}.`;
  }
  const unit = Object.entries(UNIX_UNITS).find(([, places]) => size * 10 ** places < 1e13)?.[0];
  const advice = unit === undefined ? [] : [`If it is a Unix time, pass --date-format ${unit}.`];
  return [...(compact ? [`If it starts with its year, pass ${pattern}.`] : []), ...advice].join(' ');
}

/** The first `count` digits of a fraction. Any further ones must be zeros, unless they may be cut off. */
export function fractionDigits(text: string, fraction: string, count: number, truncate = false): string {
  if (!truncate && /[1-9]/.test(fraction.slice(count))) {
    throw new InputError(
      `${quote(text)} is finer than the milliseconds of a date key. Load it with --truncate to cut it.`,
    );
  }
  return fraction.slice(0, count).padEnd(count, '0');
}
