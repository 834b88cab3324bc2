import { Buffer } from 'node:buffer';
import { AulidError } from '@aulid/pager';
import { MAX_REDIRECTS, REDIRECT_STATUSES, type Answer } from './transports.ts';

// What the answer to a range request means. The sections are those of RFC 9110.

/** The bytes from `start` up to `end`, which is not among them. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface Reply {
  /** From the start of the range. There may be fewer than were asked for (15.3.7), and none if the file ends before. */
  readonly bytes: Uint8Array;
  readonly fileBytes: number;
  /** Only a strong one: a weak ETag may stay the same when the bytes change (8.8.1). */
  readonly etag: string | undefined;
}

/** A failure that the same request may not meet again. */
export class PassingFault extends Error {
  /** What the server has asked for in `Retry-After`. */
  readonly waitMilliseconds: number;

  constructor(message: string, waitMilliseconds = 0) {
    super(message);
    this.waitMilliseconds = waitMilliseconds;
  }
}

export interface Exchange {
  readonly name: string;
  readonly range: ByteRange;
  readonly answer: Answer;
  /** Is called when the headers have arrived, and for each part of the body. */
  readonly onProgress: () => void;
}

/** Enough of an error's body to hold the code that S3 gives it. */
const ERROR_BODY_BYTES = 512;

/** Reads the body only if it is what was asked for. */
export async function readReply(exchange: Exchange): Promise<Reply> {
  const { status, header } = exchange.answer;
  exchange.onProgress();
  if (status === 416)
    return { bytes: new Uint8Array(0), fileBytes: lengthAfter416(exchange), etag: undefined };
  if (status !== 200 && status !== 206) throw await errorFor(exchange);
  const encoding = header('content-encoding') ?? '';
  if (!/^(identity)?$/i.test(encoding)) {
    const problem = `the server compressed its reply (Content-Encoding: ${encoding})`;
    throw unfit(exchange, `${problem}, and a range of that is of no use. Serve the file uncompressed.`);
  }
  const { length, fileBytes } = status === 206 ? sizesOfPart(exchange) : sizesOfWhole(exchange);
  const bytes = await readBody(exchange, length);
  if (bytes.length < length)
    throw new PassingFault(`the reply ended after ${bytes.length} of ${length} bytes`);
  const etag = header('etag');
  return { bytes, fileBytes, etag: !etag || etag.startsWith('W/') ? undefined : etag };
}

interface Sizes {
  readonly length: number;
  readonly fileBytes: number;
}

function sizesOfPart(exchange: Exchange): Sizes {
  const { start, end } = exchange.range;
  const header = exchange.answer.header('content-range');
  const [, first, last, fileBytes] = (/^bytes (\d+)-(\d+)\/(\d+)$/i.exec(header ?? '') ?? []).map(Number);
  if (first === start && first <= last && last < fileBytes) {
    return { length: Math.min(last + 1, end) - start, fileBytes };
  }
  const answer = header === undefined ? 'no Content-Range' : `Content-Range: ${header}`;
  const rule = 'It must give the range that was asked for, and the length of the file.';
  throw unfit(exchange, `the server answered Range: bytes=${start}-${end - 1} with ${answer}. ${rule}`);
}

/** A server that has ranges may still answer 200 when the range covers the whole file, as many do if it is empty. */
function sizesOfWhole(exchange: Exchange): Sizes {
  const { header } = exchange.answer;
  const length = Number(header('content-length') ?? NaN);
  const isCovered = exchange.range.start === 0 && length <= exchange.range.end;
  if (length === 0 || (isCovered && header('accept-ranges') === 'bytes'))
    return { length, fileBytes: length };
  const answer = header('content-type')?.startsWith('text/html') ? 'a web page' : 'the whole file';
  throw unfit(
    exchange,
    `the server ignored the Range header, and began to send ${answer}. It must support range requests.`,
  );
}

/** The header is optional (15.5.17). Without it, all that is known is that the file ends before the range. */
function lengthAfter416({ answer }: Exchange): number {
  return Number(/^bytes \*\/(\d+)$/i.exec(answer.header('content-range') ?? '')?.[1] ?? 0);
}

async function errorFor(exchange: Exchange): Promise<Error> {
  const { status, header } = exchange.answer;
  if (status === 408 || status === 429 || status >= 500) {
    return new PassingFault(`the server answered ${status}`, millisecondsIn(header('retry-after') ?? ''));
  }
  if (REDIRECT_STATUSES.includes(status)) {
    const rule = `At most ${MAX_REDIRECTS} are followed, each to an http or https URL without a password.`;
    return unfit(exchange, `the server answered ${status}, with a redirect that cannot be followed. ${rule}`);
  }
  // The rest of the body stays out of the message, for it may repeat the request's signature.
  const body = await readBody(exchange, ERROR_BODY_BYTES).catch(() => '');
  const code = /<Code>(\w+)<\/Code>/.exec(body.toString())?.[1];
  const answer = `the server answered ${status}${code === undefined ? '' : ` (${code})`}.`;
  if (status === 404 || status === 410)
    return new AulidError('NOT_FOUND', `${exchange.name} does not exist: ${answer}`);
  const isDenied = status === 401 || status === 403;
  return unfit(
    exchange,
    isDenied ? `${answer} Check the credentials, and that a presigned URL has not expired.` : answer,
  );
}

/** `Retry-After` holds seconds or a date (10.2.3). */
function millisecondsIn(retryAfter: string): number {
  return /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now() || 0;
}

/** Keeps at most `length` bytes, and hangs up on a body that has more. */
async function readBody({ answer, onProgress }: Exchange, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(length);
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

function unfit({ name }: Exchange, problem: string): AulidError {
  return new AulidError('IO', `Could not read ${name}: ${problem}`);
}
