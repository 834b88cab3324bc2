// How writers cut front-coded keys into groups. A longer group is smaller, and slower to search. Readers take any.

/** The most that a key can share with the one before it, beyond the prefix: the count is one byte. */
export const MAX_SHARED_BYTES = 255;
const MAX_GROUP_KEYS = 16;
/** An anchor repeats bytes that it could share. They may add about one part in this many to a leaf. */
const BYTES_PER_REPEAT = 10;

/**
 * Whether a key that can share `shared` bytes should do so, in place of being an anchor. It would then lie `groupBytes`
 * into a group of `groupKeys`.
 */
export function isWorthSharing(shared: number, groupBytes: number, groupKeys: number): boolean {
  return groupKeys <= MAX_GROUP_KEYS && groupBytes < shared * BYTES_PER_REPEAT;
}
