import { equalBytes } from '@aulid/platform';
import { decodeRecord } from '../format/commit-record.ts';
import { readFileId, type FileIdentity } from '../format/file-header.ts';
import { Frame, FREE_MAP_KIND, HEADER_COPY_PAGE, RECORD_COPY_PAGE, RECORD_PAGE } from '../format/page.ts';
import type { PageFile } from '../io/page-file.ts';
import { decodeBitmap, pagesPerGroup, type Bitmap } from '../space/free-map.ts';

/**
 * Whether `file` is a whole, newly built data file of version 2 with `pageCount` pages. Each page must pass its checksum
 * and lie in its place, or else be blank and free: a build does not write a page that it has freed again.
 */
export function isWholeCopy(file: PageFile, identity: FileIdentity, pageCount: number): boolean {
  const { version, pageSize, fileId } = identity;
  const checksum = version.checksum(fileId);
  const frame = new Frame(pageSize);
  const header = new Uint8Array(pageSize);
  const groupOf = (number: number): number => Math.floor(number / pagesPerGroup(pageSize));
  const bitmaps = new Map<number, Bitmap>();
  const blanks: number[] = [];

  function passes(number: number): boolean {
    if (number === HEADER_COPY_PAGE) return equalBytes(frame.bytes, header);
    if (!frame.unseal(checksum)) {
      blanks.push(number);
      return frame.bytes.every((byte) => byte === 0);
    }
    if (number === RECORD_PAGE || number === RECORD_COPY_PAGE) {
      const record = decodeRecord(frame, version);
      return record?.pageCount === pageCount && !record.unclean;
    }
    if (frame.kind === FREE_MAP_KIND) bitmaps.set(groupOf(number), decodeBitmap(frame));
    return frame.number === number;
  }

  if (file.read(0, header) < pageSize || readFileId(file) !== fileId) return false;
  for (let number = 1; number < pageCount; number++)
    if (file.read(number * pageSize, frame.bytes) < pageSize || !passes(number)) return false;
  return blanks.every((number) => bitmaps.get(groupOf(number))?.isFree(number));
}
