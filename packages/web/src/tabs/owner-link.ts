import { AulidError } from '@aulid/pager';
import { unpackError } from './errors.ts';
import {
  atEndOf,
  databaseChannel,
  pageChannel,
  startLife,
  type Announcement,
  type Request,
  type ToOwner,
  type ToPage,
} from './protocol.ts';

interface Call {
  readonly request: Request;
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** A page's side of the protocol. */
export class OwnerLink {
  readonly #closed: AbortSignal;
  readonly #onChange: (names: ReadonlySet<string>) => void;
  /** With an owner, these have all been sent to it. Without one, none of them has been sent. */
  readonly #calls = new Map<number, Call>();
  #owner: { readonly id: string; readonly channel: BroadcastChannel } | undefined;
  #nextId = 0;

  /** Once `closed` aborts, calls fail with its reason. */
  constructor(closed: AbortSignal, onChange: (names: ReadonlySet<string>) => void) {
    this.#closed = closed;
    this.#onChange = onChange;
    closed.addEventListener('abort', () => this.#failCalls(this.#owner ? interrupted() : closed.reason));
  }

  async start(name: string): Promise<void> {
    const page = await startLife(this.#closed);
    if (this.#closed.aborted) return;
    const announcements = databaseChannel(name);
    const channel = pageChannel(page);
    let hadOwner = false;
    const greet = (): void =>
      announcements.postMessage({ type: 'hello', page, hadOwner } satisfies Announcement);
    const loseOwner = (): void => {
      if (this.#closed.aborted) return;
      this.#owner = undefined;
      hadOwner = true;
      this.#failCalls(interrupted());
      greet();
    };
    announcements.onmessage = ({ data }: MessageEvent<Announcement>) => {
      if (data.type === 'elected' && this.#owner === undefined) greet();
    };
    channel.onmessage = ({ data }: MessageEvent<ToPage>) => {
      if (data.type === 'changed') return this.#onChange(data.names);
      if (data.type !== 'welcome') return this.#settle(data);
      if (this.#owner !== undefined) return;
      this.#owner = { id: data.owner, channel };
      atEndOf(data.owner, loseOwner, this.#closed);
      for (const { request } of this.#calls.values()) this.#send(request);
    };
    this.#closed.addEventListener('abort', () => [announcements, channel].forEach((open) => open.close()));
    greet();
  }

  request(action: Request['action'], args: readonly unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#closed.throwIfAborted();
      let request = { id: this.#nextId++, action, args };
      try {
        // A call that has to wait keeps its arguments as they are now.
        if (this.#owner === undefined) request = structuredClone(request);
        this.#send(request);
      } catch (cause) {
        const problem = `The arguments cannot be sent to the worker: ${(cause as Error).message}`;
        throw new AulidError('INVALID_VALUE', problem, { cause });
      }
      this.#calls.set(request.id, { request, resolve, reject });
    });
  }

  #send(request: Request): void {
    this.#owner?.channel.postMessage({ ...request, owner: this.#owner.id } satisfies ToOwner);
  }

  #settle(reply: Extract<ToPage, { id: number }>): void {
    const call = this.#calls.get(reply.id);
    this.#calls.delete(reply.id);
    if (reply.type === 'result') call?.resolve(reply.value);
    else call?.reject(unpackError(reply.error));
  }

  #failCalls(error: unknown): void {
    for (const { reject } of this.#calls.values()) reject(error);
    this.#calls.clear();
  }
}

function interrupted(): AulidError {
  return new AulidError(
    'INTERRUPTED',
    'The connection or the tab that owned the database ended before it answered. The call may have taken effect, and is not run again.',
  );
}
