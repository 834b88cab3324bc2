import { AulidError } from '@aulid/pager';

/** The URL of a remote file. Its query may hold a signature, so only the transport is given that. */
export class Address {
  readonly href: string;
  /** For errors and logs. */
  readonly name: string;
  readonly #query: string;

  constructor(source: string | URL, base?: string) {
    const url = URL.canParse(String(source), base) ? new URL(source, base) : undefined;
    if (url === undefined || (url.protocol !== 'http:' && url.protocol !== 'https:')) {
      throw new AulidError(
        'MISUSE',
        'openRemote takes a valid URL that starts with http:// or https://, or a Blob.',
      );
    }
    this.href = url.href;
    this.name = url.origin + url.pathname;
    this.#query = url.search.slice(1);
    if (url.username !== '' || url.password !== '') {
      throw new AulidError(
        'MISUSE',
        `The URL of ${this.name} holds a user name or a password. Send them in a header, through the fetch option.`,
      );
    }
  }

  /** Removes this query from the text of someone else's error, and that of any URL that it was redirected to. */
  redact(text: string): string {
    const withoutUrls = text.replace(/\?\S+/g, '');
    return this.#query === '' ? withoutUrls : withoutUrls.replaceAll(this.#query, '');
  }
}
