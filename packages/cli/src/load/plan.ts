import type { AnyValueType } from 'aulid';
import { InputError } from '../errors.ts';
import type { Entry, InputOptions, Source } from '../input/source.ts';
import { patternReader } from '../parse/date-pattern.ts';
import { type Key, type KeyNotation, type KeyStyle, notationOf, parseKey, typeText } from '../parse/keys.ts';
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
    if (options.hex) return parseHex(String(value), 'value');
    // The reader has already made whole records valid in their own type.
    if (values === (typeof value === 'bigint' ? 'uint64' : recordType)) return value;
    try {
      return toPayload(String(value), values);
    } catch (error) {
      // A value that only contradicts our guess of its type is no reason to leave its record out.
      throw options.values === undefined && error instanceof InputError
        ? new InputError(error.message)
        : error;
    }
  }
  return { style, keys, values, fitsSample: 2 * records.length >= sample.length, keyOf, payloadOf };
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
