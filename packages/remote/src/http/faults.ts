import { AulidError } from '@aulid/pager';
import { MAX_REDIRECTS, REDIRECT_STATUSES, type Answer } from './transport.ts';
import { waitAskedFor } from './waits.ts';

// What a refusal means, and its likely cause.

/** A failure that the same request may not meet again. */
export class PassingFault extends Error {
  /** What the server has asked for. */
  readonly waitMilliseconds: number;

  constructor(message: string, waitMilliseconds = 0) {
    super(message);
    this.waitMilliseconds = waitMilliseconds;
  }
}

export const WEB_PAGE_ADVICE =
  'It may be a sign-in page, an error page or a page about the file: use the URL of the raw file.';

/** The codes with which S3 refuses a request that was sent to, or signed for, another region. */
const WRONG_REGION_CODES = /^(PermanentRedirect|IllegalLocationConstraintException|Authorization\w+)$/;

export function unfit(name: string, problem: string): AulidError {
  return new AulidError('IO', `Could not read ${name}: ${problem}`);
}

/** The error for a status that a retry may mend, if it is one. */
export function passingFaultIn({ status, header }: Answer): PassingFault | undefined {
  const wait = waitAskedFor(header);
  const isPassing = status === 408 || status === 429 || status >= 500 || (status === 403 && wait > 0);
  return isPassing ? new PassingFault(`the server answered ${status}`, wait) : undefined;
}

/** Only single words of `body` get into the message, for it may repeat the request's signature. */
export function refusalIn(name: string, { status, header }: Answer, body: string): AulidError {
  const code = /<Code>(\w+)<\/Code>/.exec(body)?.[1];
  const answer = `the server answered ${status}${code === undefined ? '' : ` (${code})`}`;
  if (status === 404 || status === 410)
    return new AulidError('NOT_FOUND', `${name} does not exist: ${answer}.`);
  const region = header('x-amz-bucket-region') ?? /<Region>([\w-]+)<\/Region>/.exec(body)?.[1];
  const mayBeRegion =
    status === 301 ? !header('location') : status === 400 && WRONG_REGION_CODES.test(code ?? '');
  if (mayBeRegion && (region !== undefined || code?.startsWith('Authorization') === false)) {
    const place = region === undefined ? 'another region' : `the region ${region}`;
    return unfit(
      name,
      `${answer}. The bucket is in ${place}: use that region in the URL and in the signature.`,
    );
  }
  if (REDIRECT_STATUSES.includes(status)) {
    const rule = `There may be ${MAX_REDIRECTS} at most, each to an http or https URL without a password.`;
    return unfit(name, `${answer}, with a redirect that cannot be followed. ${rule}`);
  }
  if (status !== 401 && status !== 403) return unfit(name, `${answer}.`);
  const mayBeMissing = status === 403 && (code === undefined || code === 'AccessDenied');
  const missing =
    ' Check the name too: S3 gives this answer for a missing file, unless the caller may list the bucket.';
  return unfit(
    name,
    `${answer}. Check the credentials, and that a presigned URL has not expired.${mayBeMissing ? missing : ''}`,
  );
}

/** What a host has sent in place of the file, if its first bytes show that. A `Content-Type` is too often wrong. */
export function standInFor(front: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(front.subarray(0, 512));
  if (/^\s*<(!doctype html|!--|html|head|body|meta|script|title)/i.test(text))
    return `The server sent a web page. ${WEB_PAGE_ADVICE}`;
  if (text.startsWith('version https://git-lfs.'))
    return 'The server sent a Git LFS pointer: use the URL of the file that it stands for.';
  return undefined;
}
