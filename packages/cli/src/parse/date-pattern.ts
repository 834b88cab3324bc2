import { InputError, InvalidRecord, quote } from '../errors.ts';
import type { DateStyle } from './dates.ts';
import { fractionDigits, isTimestampUnit } from './timestamps.ts';

/** As in POSIX, 69 is 1969 and 68 is 2068. */
const LAST_YEAR_OF_2000S = 68;
/** Year, month, day, hour, minute, second and fraction. Each needs the one before it. */
const FIELDS = [/y/, /[Mo]/, /[do]/, /[Hh]/, /m/, /s/, /S/];

/** Makes the reader for a --date-format such as M/d/yy. Luxon is loaded only if there is one. */
export async function patternReader({ dateFormat, truncate }: DateStyle): Promise<DateStyle['readPattern']> {
  if (
    dateFormat === undefined ||
    dateFormat === 'dmy' ||
    dateFormat === 'mdy' ||
    isTimestampUnit(dateFormat)
  ) {
    return undefined;
  }
  checkPattern(dateFormat);
  const { DateTime, Settings } = await import('luxon');
  Settings.twoDigitCutoffYear = LAST_YEAR_OF_2000S;
  const options = { zone: 'utc', setZone: true, locale: 'en-US' };
  // Luxon's own S counts milliseconds, so that it would read .5 as .005. Its u is a fraction.
  const tokens = dateFormat.replace(/(?<=s[.,:])S+/, 'u');
  const parser = DateTime.buildFormatParser(tokens, options);
  // Luxon cuts a fraction to milliseconds unasked, so its digits are found here: they are the last before any zone.
  const fraction = /s[.,:]S/.test(dateFormat) ? /[.,:](\d+)(?: ?[+-][\d:]+)?\D*$/ : undefined;
  return (text) => {
    const date = DateTime.fromFormatParser(text, parser, options);
    if (!date.isValid) throw new InvalidRecord(`${quote(text)} is not a date of the pattern ${dateFormat}.`);
    if (date.year < 100 && !text.includes(String(date.year).padStart(4, '0'))) {
      throw new InputError(
        `${quote(text)} would be in the year ${date.year}. For a year of two digits, write yy in the pattern: ${dateFormat.replace(/y+/, 'yy')}.`,
      );
    }
    fractionDigits(text, fraction?.exec(text)?.[1] ?? '', 3, truncate);
    return date.toMillis();
  };
}

/** Luxon fills in what a pattern lacks, so a slip such as yyyy-mm-dd would put every date in January. */
function checkPattern(pattern: string): void {
  const letters = pattern.replace(/'[^']*'|[^a-z]/gi, '');
  const present = FIELDS.map((field) => field.test(letters));
  const hasGap = present.some((isPresent, rank) => !isPresent && (rank === 0 || present[rank + 1]));
  if (!hasGap && /^[yMdoHhmsSaEZz]+$/.test(letters) && letters.includes('h') === letters.includes('a'))
    return;
  throw new InputError(
    `--date-format must be dmy, mdy, unix, unix-ms, unix-us, unix-ns, excel or a pattern, not ${quote(pattern)}. ` +
      "A pattern such as yyyy-MM-dd'T'HH:mm:ss.SSSZZ has M for the month, m for the minute, and h only with a for AM or PM.",
  );
}
