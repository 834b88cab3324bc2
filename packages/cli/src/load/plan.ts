import type { AnyValueType } from 'aulid';
import { InputError } from '../errors.ts';
import type { Entry, InputOptions, Source } from '../input/source.ts';
import { patternReader } from '../parse/date-pattern.ts';
import {
  type Key,
  type KeyNotation,
  type KeyStyle,
  notationOf,
  parseKey,
  startsWithText,
  typeText,
} from '../parse/keys.ts';
import { PLACEHOLDER } from '../parse/kinds.ts';
import { findKeyStyle } from '../parse/notation.ts';
import { type Payload, inferValueType, parseHex, toPayload } from '../parse/values.ts';

/** How every entry of an input will be read. It is fixed from the first ones, and the rest must fit. */
export interface Plan {
  style: KeyStyle;
  keys: KeyNotation;
  values: AnyValueType;
  /** Whether most keys of the sample are valid. If not, the input was misjudged, and no one row is at fault. */
  fitsSample: boolean;
  keyOf(entry: Entry): Key;
  payloadOf(entry: Entry, key: Key): Payload;
}

export async function makePlan(sample: Entry[], source: Source, options: InputOptions): Promise<Plan> {
  const { dateFormat, truncate } = options;
  const style = findKeyStyle(
    options.keys ?? (dateFormat === undefined ? undefined : 'date'),
    sample.map(({ key }) => (typeof key === 'bigint' ? String(key) : key)),
    { decimal: source.decimal, dateFormat, truncate, readPattern: await patternReader(options) },
  );
  const keys = notationOf(style);
  if (dateFormat !== undefined && !String(keys).includes('date')) {
    throw new InputError(`--date-format is for date keys, but the keys are ${typeText(keys)}.`);
  }
  const keyOf = ({ key }: Entry): Key =>
    typeof key !== 'bigint' ? parseKey(key, style) : keys === 'uint64' ? key : parseKey(String(key), style);
  // A row of units or of totals must not decide the type of the values.
  const records = sample.filter((entry) => succeeds(() => keyOf(entry)));

  const recordType = options.offsets ? undefined : source.recordType;
  if (recordType !== undefined && options.values?.endsWith('64')) {
    throw new InputError(
      `Whole records do not fit ${options.values} values. Name a column with --value, or pass --offsets.`,
    );
  }
  // A lone integer is stored as that integer, however it is spelt.
  const valueIsKey = source.isKeyOnly === true && keys === 'uint64';
  const inferred = valueIsKey ? 'uint64' : inferValueType(records.map((entry) => String(entry.value)));
  const values = options.values ?? (options.hex ? 'bytes' : (recordType ?? inferred));
  if (options.hex && (values !== 'bytes' || options.value === undefined)) {
    throw new InputError('--hex is for a --value column that goes into an index of bytes values.');
  }

  function payloadOf(entry: Entry, key: Key): Payload {
    const value = valueIsKey ? (key as bigint) : entry.value;
    // The reader has already made whole records valid in their own type.
    if (!options.hex && values === (typeof value === 'bigint' ? 'uint64' : recordType)) return value;
    try {
      return options.hex ? parseHex(String(value), 'value') : toPayload(String(value), values);
    } catch (error) {
      // A record may be left out for lacking a value of the declared type, but not for having one of another.
      const maySkip = (options.values !== undefined || options.hex) && isNoValue(String(value), keys);
      throw !maySkip && error instanceof InputError ? new InputError(error.message) : error;
    }
  }
  return { style, keys, values, fitsSample: 2 * records.length >= sample.length, keyOf, payloadOf };
}

/** Where any text is a key, only its value shows a row of units to be no record. */
function isNoValue(text: string, keys: KeyNotation): boolean {
  return /^[-–—?.\s]*$/.test(text) || PLACEHOLDER.test(text) || (startsWithText(keys) && !/\d/.test(text));
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
