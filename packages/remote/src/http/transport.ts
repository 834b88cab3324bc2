/** What a server has answered. The body may still be on its way. */
export interface Answer {
  readonly status: number;
  /** `name` is in lower case. */
  header(name: string): string | undefined;
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The URL that has answered, if that is not the one that was asked. */
  readonly redirectedTo: string | undefined;
  /** Whether a browser shows only the headers that the server has exposed to other origins. */
  readonly hidesHeaders?: boolean;
}

export interface SentRequest {
  readonly answer: Promise<Answer>;
  /** Hangs up on whatever has not been read. `failure` says why, if the caller has given up. */
  end(failure: unknown): void;
}

/** Sends a GET with this `Range`, and follows redirects. */
export type Transport = (url: string, range: string) => SentRequest;

export const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
export const MAX_REDIRECTS = 20;
