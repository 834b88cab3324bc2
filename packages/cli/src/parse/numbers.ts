import { InputError, InvalidRecord, quote } from '../errors.ts';

export type DecimalMark = 'point' | 'comma';

const SPELLINGS = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[,'’\u00a0\u202f]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.'’\u00a0\u202f]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};
const PLAIN_INTEGER = /^(?:-?\d+|0x[\da-f]+)$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;

/** Spreadsheets abbreviate whole numbers from twelve digits up. */
const SMALLEST_ABBREVIATED = 1e11;

/** Respells a number as JavaScript writes it, digit for digit. Returns `undefined` for any other text. */
export function respellNumber(text: string, mark: DecimalMark): string | undefined {
  const match = SPELLINGS[mark].exec(text.replace('−', '-'));
  if (match === null) return undefined;
  const [, sign, whole, fraction = '', exponent = ''] = match;
  if (whole === '' && fraction === '') return undefined;
  return `${sign}${whole.replace(/\D/g, '')}${fraction && '.'}${fraction}${exponent}`;
}

/** The mark shown by the first cell that can be read in one way only, as 12,5 can and 1,234 cannot. */
export function findDecimalMark(cells: string[]): DecimalMark | undefined {
  for (const cell of cells) {
    const readsWithPoint = respellNumber(cell, 'point') !== undefined;
    const readsWithComma = respellNumber(cell, 'comma') !== undefined;
    if (readsWithPoint && !readsWithComma && cell.includes('.')) return 'point';
    if (readsWithComma && !readsWithPoint && cell.includes(',')) return 'comma';
  }
  return undefined;
}

/** The distinct numbers that `text` may stand for: two at most, and only if the mark is unknown. */
export function readings(text: string, mark: DecimalMark | undefined): string[] {
  if (INFINITY.test(text)) return [text.startsWith('-') ? '-Infinity' : 'Infinity'];
  const marks = mark === undefined ? (['point', 'comma'] as const) : [mark];
  return [...new Set(marks.flatMap((each) => respellNumber(text, each) ?? []))];
}

export function looksLikeNumber(text: string): boolean {
  return PLAIN_INTEGER.test(text) || readings(text, undefined).length > 0;
}

function onlyReading(text: string, mark: DecimalMark | undefined): string {
  const [first, second] = readings(text, mark) as (string | undefined)[];
  if (first === undefined) {
    if (readings(text, undefined).length === 0) throw new InvalidRecord(`${quote(text)} is not a number.`);
    throw new InputError(`${quote(text)} is not a number with a decimal ${mark}.`);
  }
  if (second !== undefined) {
    throw new InputError(`${quote(text)} may be ${first} or ${second}. Pass --decimal point or comma.`);
  }
  return first;
}

/** Splits a finite, respelt number so that its magnitude is exactly `digits` × 10^`exponent`. */
function decompose(number: string): { digits: string; exponent: number } {
  const [mantissa, exponent = '0'] = number.replace(/^[+-]/, '').split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: (whole + fraction).replace(/^0+/, ''), exponent: Number(exponent) - fraction.length };
}

/** Whether a respelt number calls for a float: it has a fraction, or an exponent that takes it past 64 bits. */
export function needsFloat(number: string): boolean {
  if (/[ey]/i.test(number) && Math.abs(Number(number)) >= 2 ** 64) return true;
  const { digits, exponent } = decompose(number);
  return exponent < 0 && /[1-9]/.test(digits.slice(exponent));
}

/** Whether the nearest float64 gives back every digit of a finite, respelt number. */
export function survivesAsFloat(number: string): boolean {
  const value = Math.abs(Number(number));
  if (number.length <= 15 && value > 1e-300 && value < 1e15) return true;
  const written = significantDigits(number);
  if (value === 0 || value === Infinity) return written === '';
  // Programs print either the shortest digits that identify a float, or a fixed count of its exact ones.
  const fixed = value.toPrecision(Math.min(written.length, 100));
  return written === significantDigits(String(value)) || written === significantDigits(fixed);
}

function significantDigits(number: string): string {
  const { digits } = decompose(number);
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

function refuseAbbreviated(text: string, number: string): void {
  const magnitude = Math.abs(Number(number));
  if (magnitude < SMALLEST_ABBREVIATED || magnitude >= 2 ** 64 || decompose(number).exponent <= 0) return;
  throw new InputError(
    `${quote(text)} looks like an id that a spreadsheet has rounded, and its last digits are lost. ` +
      'Export the column again as text, or pass --keys float64 if these are measurements.',
  );
}

/** Reads a whole number exactly. It may be hexadecimal, or be written like 1,200 or 1200.0 or 1.2e3. */
export function parseInteger(text: string, mark: DecimalMark | undefined): bigint {
  if (PLAIN_INTEGER.test(text)) return BigInt(text);
  const number = onlyReading(text, mark);
  if (needsFloat(number)) {
    throw new InputError(`${quote(text)} is not a 64-bit integer. It needs an index with --keys float64.`);
  }
  refuseAbbreviated(text, number);
  const { digits, exponent } = decompose(number);
  if (digits === '') return 0n;
  const magnitude = BigInt(exponent < 0 ? digits.slice(0, exponent) : digits + '0'.repeat(exponent));
  return number.startsWith('-') ? -magnitude : magnitude;
}

/**
 * Reads a float64. A user who has `declared` that type accepts the nearest one to a long fraction. An
 * integer may be an id, so it is never rounded.
 */
export function parseFloat64(text: string, mark: DecimalMark | undefined, declared: boolean): number {
  const number = onlyReading(text, mark);
  const value = Number(number);
  if (INFINITY.test(number)) return value;
  if (!declared) refuseAbbreviated(text, number);
  if (survivesAsFloat(number)) return value;
  if (value === 0 || !Number.isFinite(value) || !needsFloat(number)) {
    throw new InputError(`${quote(text)} does not fit a float64, which would turn it into ${value}.`);
  }
  if (declared) return value;
  throw new InputError(`${quote(text)} has more digits than a float64. Pass --keys float64 to use ${value}.`);
}
