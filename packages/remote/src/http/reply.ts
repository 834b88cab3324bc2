import { allocateUnsharedBytes } from '@aulid/platform';
import { PassingFault, passingFaultIn, refusalIn, unfit, WEB_PAGE_ADVICE } from './faults.ts';
import type { Answer } from './transport.ts';
import { waitForQuota } from './waits.ts';

// What the answer to a range request means. The sections are those of RFC 9110.

/** The bytes from `start` up to `end`, which is not among them. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface Reply {
  /**
   * From the start of the range. There may be fewer than were asked for (15.3.7). There are none if the range runs past
   * the end of the file, and the server has mishandled that.
   */
  readonly bytes: Uint8Array;
  /** It is unknown only if there are no bytes. */
  readonly fileBytes: number | undefined;
  /** Only a strong one: a weak ETag may stay the same when the bytes change (8.8.1). */
  readonly etag: string | undefined;
  readonly redirectedTo: string | undefined;
  /** How long the server wants no further request, because this one has used up a quota. */
  readonly pauseMilliseconds: number;
}

export interface Exchange {
  readonly name: string;
  readonly range: ByteRange;
  /** Whether the server has answered an earlier request with a range. */
  readonly hasServedRanges: boolean;
  readonly answer: Answer;
  /** Is called when the headers have arrived, and for each part of the body. */
  readonly onProgress: () => void;
}

/** Lies within any file, so its reply gives the length. Some servers misread `bytes=0-0`. */
export const PROBE: ByteRange = { start: 0, end: 2 };

/** Enough of an error's body to hold the code and the region that S3 gives it. */
const ERROR_BODY_BYTES = 1024;
/** Some S3 stores repeat the label `aws-chunked` of an upload, though they send its plain bytes. */
const PLAIN_ENCODINGS = /^(identity|aws-chunked|[\s,])*$/i;

/** How much of the body to read, and what the answer tells of the file. */
interface Sizes {
  readonly length: number;
  readonly fileBytes: number | undefined;
}

/** Reads the body only if it is what was asked for. */
export async function readReply(exchange: Exchange): Promise<Reply> {
  const { status, header, redirectedTo } = exchange.answer;
  exchange.onProgress();
  if (status !== 200 && status !== 206 && status !== 416) throw await errorFor(exchange);
  const sizesOf = { 200: sizesOfWhole, 206: sizesOfPart, 416: sizesAfter416 }[status];
  const { length, fileBytes } = await sizesOf(exchange);
  const bytes = length === 0 ? new Uint8Array(0) : await readBody(exchange, length);
  if (bytes.length < length)
    throw new PassingFault(`the reply ended after ${bytes.length} of ${length} bytes`);
  const etag = status === 416 ? undefined : header('etag');
  const strongEtag = !etag || etag.startsWith('W/') ? undefined : etag;
  return { bytes, fileBytes, etag: strongEtag, redirectedTo, pauseMilliseconds: waitForQuota(header) };
}

function sizesOfPart(exchange: Exchange): Sizes {
  assertPlain(exchange);
  const { start, end } = exchange.range;
  const header = exchange.answer.header('content-range');
  const [, first, last, fileBytes] = (/^bytes (\d+)-(\d+)\/(\d+)$/i.exec(header ?? '') ?? []).map(Number);
  if (first === start && first <= last) {
    // Some servers promise all that was asked for, though the file ends before. Such a body may never end.
    const promisedEnd = Math.max(last + 1, start + (contentLength(exchange) ?? 0));
    const overshoots = end > fileBytes && promisedEnd > fileBytes;
    return { length: overshoots ? 0 : Math.min(last + 1, end) - start, fileBytes };
  }
  if (header === undefined && exchange.answer.hidesHeaders) {
    const advice = 'It must send the CORS header Access-Control-Expose-Headers: Content-Range, ETag.';
    throw unfit(exchange.name, `the server is at another origin, and hides Content-Range. ${advice}`);
  }
  const answer = header === undefined ? 'no Content-Range' : `Content-Range: ${header}`;
  const rule = 'It must give the range that was asked for, and the length of the file.';
  throw unfit(exchange.name, `the server answered Range: bytes=${start}-${end - 1} with ${answer}. ${rule}`);
}

/** A server that has ranges may still answer 200: to a range that runs past the end, and behind some CDNs at random. */
async function sizesOfWhole(exchange: Exchange): Promise<Sizes> {
  const { name, range, hasServedRanges } = exchange;
  const { header } = exchange.answer;
  const length = contentLength(exchange);
  const isPage = header('content-type')?.startsWith('text/html');
  const ignored = `the server ignored the Range header, and began to send ${isPage ? 'a web page' : 'the whole file'}`;
  if (length === 0) return { length, fileBytes: 0 };
  const endsEarly = length !== undefined && length < range.end && isPlain(exchange);
  if (hasServedRanges) {
    // With an ETag, this is a shorter file that has taken the name, and not the error text of a proxy.
    if (endsEarly && !isPage && header('etag')) return { length: 0, fileBytes: length };
    throw new PassingFault(ignored);
  }
  const isCovered = range.start === 0 && (endsEarly || (length === range.end && isPlain(exchange)));
  if (isCovered && header('accept-ranges') === 'bytes') return { length, fileBytes: length };
  if (isPage) throw unfit(name, `${ignored}. ${WEB_PAGE_ADVICE}`);
  assertPlain(exchange);
  // If the file is short, the probe will tell whether the server has ranges at all.
  const isShort = length === undefined ? (await readBody(exchange, range.end)).length < range.end : endsEarly;
  if (isShort && range.end > PROBE.end) return { length: 0, fileBytes: undefined };
  throw unfit(name, `${ignored}. It must support range requests.`);
}

/** The header is optional (15.5.17). */
function sizesAfter416({ answer }: Exchange): Sizes {
  const length = /^bytes \*\/(\d+)$/i.exec(answer.header('content-range') ?? '')?.[1];
  return { length: 0, fileBytes: length === undefined ? undefined : Number(length) };
}

function contentLength({ answer }: Exchange): number | undefined {
  const header = answer.header('content-length');
  return header === undefined ? undefined : Number(header);
}

function isPlain({ answer }: Exchange): boolean {
  return PLAIN_ENCODINGS.test(answer.header('content-encoding') ?? '');
}

function assertPlain(exchange: Exchange): void {
  if (isPlain(exchange)) return;
  const problem = `the server compressed its reply (Content-Encoding: ${exchange.answer.header('content-encoding')})`;
  throw unfit(exchange.name, `${problem}, and a range of that is of no use. Serve the file uncompressed.`);
}

async function errorFor(exchange: Exchange): Promise<Error> {
  const passingFault = passingFaultIn(exchange.answer);
  if (passingFault !== undefined) return passingFault;
  const body = await readBody(exchange, ERROR_BODY_BYTES).catch(() => undefined);
  return refusalIn(exchange.name, exchange.answer, new TextDecoder().decode(body));
}

/** Keeps at most `length` bytes, and hangs up on a body that has more. */
async function readBody({ answer, onProgress }: Exchange, length: number): Promise<Uint8Array> {
  const bytes = allocateUnsharedBytes(length);
  let received = 0;
  try {
    for await (const chunk of answer.body) {
      onProgress();
      bytes.set(chunk.subarray(0, length - received), received);
      if ((received += chunk.length) > length) break;
    }
  } catch (cause) {
    throw new Error(`the connection broke after ${received} of ${length} bytes`, { cause });
  }
  return bytes.subarray(0, received);
}
