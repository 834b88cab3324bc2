import fc from 'fast-check';

const TYPED_ARRAYS = [
  fc.uint8Array(),
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  fc.uint8ClampedArray(),
  fc.int8Array(),
  fc.uint16Array(),
  fc.int16Array(),
  fc.uint32Array(),
  fc.int32Array(),
  fc.bigUint64Array(),
  fc.bigInt64Array(),
  fc.float32Array(),
  fc.float64Array(),
];

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('__proto__', 'constructor', 'toJSON', '$date', '$$map', '$', '\ufeff', '0'),
);

/** Any value that `structured` must keep, with `others` among its leaves. */
export function structuredValues(...others) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.constantFrom(undefined, null, true, false, NaN, -0, 2 ** 53, -(2 ** 53)),
        fc.double(),
        fc.maxSafeInteger(),
        fc.bigInt(),
        fc.date({ noInvalidDate: true }),
        text,
        fc.oneof(...TYPED_ARRAYS),
        ...others,
      ),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(tie('value'), { maxLength: 4 }).map((members) => new Set(members)),
      fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
      fc.array(fc.tuple(text, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    ),
  })).value;
}
