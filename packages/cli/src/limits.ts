export const MEBIBYTE = 2 ** 20;

/** The longest line, and the longest record where quotes join several lines. */
export const MAX_LINE_BYTES = 128 * MEBIBYTE;

/** A line of a dump has room for the largest value in base64. */
export const MAX_DUMP_LINE_BYTES = 500 * MEBIBYTE;

/** The library's own limits, which are checked here too so that the message can name the line. */
export const MAX_VALUE_BYTES = 256 * MEBIBYTE;
export const MAX_JSON_DEPTH = 256;

/** Room for the largest float64 written out in full. */
export const MAX_KEY_CHARACTERS = 400;
