import type { Bytes } from '../api/data-types.ts';
import type { Bounds } from '../api/options.ts';
import { resolveBounds } from '../codecs/bounds.ts';
import { Codecs } from '../codecs/codecs.ts';
import { keyCodecOf } from '../codecs/key-codecs.ts';
import type { Key } from '../keys/key.ts';
import type { IndexHost } from '../tree/index-host.ts';
import { Cursor } from './cursor.ts';
import { KeyScan, PairScan } from './scans.ts';

export interface ByteScanOptions {
  readonly bounds: Bounds<'bytes'>;
  readonly reverse: boolean;
  /** What each part is given as. `'string'` decodes UTF-8 straight from the page. Without `values`, keys come alone. */
  readonly keys: 'bytes' | 'string';
  readonly values: 'bytes' | 'string' | undefined;
}

export interface ByteScan extends Iterator<Bytes | string | [Bytes | string, Bytes | string], undefined> {
  /** The last key that was given, as it is stored. Text does not tell that, if the key is no UTF-8. */
  readonly lastKey: Key;
}

/** Like `range`, for an index whose keys and values are bytes, and that has no duplicates. */
export function scanBytes(host: IndexHost, { bounds, reverse, keys, values }: ByteScanOptions): ByteScan {
  host.store.assertUsable();
  const { pageSize } = host.format;
  const { layout } = host.tree.chain;
  const range = resolveBounds(bounds, keyCodecOf('bytes', pageSize), layout.keys);
  const cursor = new Cursor(host, undefined, range, reverse, Infinity);
  const codecs = new Codecs({ keys, values: values ?? 'bytes', pageSize }, layout);
  return values === undefined ? new KeyScan(cursor, codecs) : new PairScan(cursor, codecs);
}
