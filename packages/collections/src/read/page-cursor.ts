// A cursor is a position and a checksum, in base64url. It names no page and no commit, so it outlasts both.
import { AulidError, describe } from '@aulid/pager';
import { allocateBytes, crc32, decodeLatin1, encodeUtf8, writeLatin1 } from '@aulid/platform';
import type { Order } from '../layout/order.ts';

const CHECKSUM_BYTES = 4;
const BASE64URL = /^(?:[\w-]{4})*(?:[\w-]{2,3})?$/;
/** No key is as long as this. */
const MAX_CURSOR_LENGTH = 32_768;

/** The cursors of one order of one collection. */
export class PageCursors {
  /** Starts each checksum, so that the cursor of another order fails it. */
  readonly #seed: number;

  constructor(collection: string, order: Order) {
    this.#seed = crc32(encodeUtf8(JSON.stringify([collection, order.identity])));
  }

  format(position: Uint8Array): string {
    const checksum = crc32(position, this.#seed);
    const head = String.fromCharCode(
      checksum >>> 24,
      (checksum >>> 16) & 255,
      (checksum >>> 8) & 255,
      checksum & 255,
    );
    const base64 = btoa(head + decodeLatin1(position, 0, position.length));
    return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  }

  parse(cursor: string): Uint8Array {
    if (cursor.length <= MAX_CURSOR_LENGTH && BASE64URL.test(cursor)) {
      const text = atob(cursor.replaceAll('-', '+').replaceAll('_', '/')).slice(CHECKSUM_BYTES);
      const position = allocateBytes(text.length);
      writeLatin1(text, position, 0);
      if (position.length > 0 && this.format(position) === cursor) return position;
    }
    throw badCursor(cursor);
  }
}

export function badCursor(cursor: unknown): AulidError {
  return new AulidError(
    'INVALID_OPTION',
    `after must be the next of a page of this index, and ${describe(cursor)} is malformed or another index's.`,
  );
}
