import type { Database, DatabaseOptions } from '@aulid/core';
import { AulidError, checkValue, describe, FUNCTION } from '@aulid/pager';
import { FILE_NAME, requireSecureContext, requireWorker } from '../opfs/private-file.ts';
import { packError } from './errors.ts';
import {
  ASK_WORKER,
  atEndOf,
  databaseChannel,
  pageChannel,
  startLife,
  type Announcement,
  type Service,
  type ToOwner,
  type ToPage,
  type WorkerStarted,
} from './protocol.ts';
import { ServedDatabase, type Definition } from './served-database.ts';

let servedName: string | undefined;

/**
 * Offers functions on the database `name` to the pages of all tabs. Call it once, in a dedicated worker. `setUp` runs
 * when this worker becomes the database's owner, and again after an import or a deletion.
 */
export function serve<Functions extends object>(
  name: string,
  setUp: (database: Database) => Functions | Promise<Functions>,
  options: DatabaseOptions = {},
): Service<Functions> {
  checkValue('The name of a database', name, FILE_NAME);
  checkValue('The second argument of serve', setUp, FUNCTION);
  requireWorker('serve');
  requireSecureContext('serve');
  if (servedName !== undefined)
    throw new AulidError('MISUSE', `This worker serves ${servedName}. Start another for ${name}.`);
  servedName = name;
  standForOwner({ name, setUp, options }).catch(reportError);
  return { name };
}

async function standForOwner(definition: Definition): Promise<void> {
  const { name } = definition;
  const worker = await startLife();
  const tellPage = (): void => postMessage({ aulid: 'started', name, worker } satisfies WorkerStarted);
  addEventListener('message', ({ data }) => data === ASK_WORKER && tellPage());
  tellPage();
  await navigator.locks.request(`aulid:owner:${name}`, () => {
    new Owner(worker, definition).announce();
    return new Promise(() => {});
  });
}

class Owner {
  readonly #id: string;
  readonly #database: ServedDatabase;
  readonly #announcements: BroadcastChannel;
  readonly #pages = new Map<string, BroadcastChannel>();

  constructor(id: string, definition: Definition) {
    this.#id = id;
    this.#announcements = databaseChannel(definition.name);
    this.#database = new ServedDatabase(definition, (names) =>
      this.#pages.forEach((channel) => send(channel, { type: 'changed', names })),
    );
  }

  announce(): void {
    this.#announcements.onmessage = ({ data }: MessageEvent<Announcement>) => {
      if (data.type === 'hello') void this.#welcome(data.page, data.hadOwner);
    };
    this.#announcements.postMessage({ type: 'elected' } satisfies Announcement);
  }

  /** A page that had another owner may have missed that one's last changes. */
  async #welcome(page: string, hadOwner: boolean): Promise<void> {
    const channel = this.#pages.get(page) ?? this.#listenTo(page);
    send(channel, { type: 'welcome', owner: this.#id });
    if (hadOwner) send(channel, { type: 'changed', names: new Set(await this.#database.names()) });
  }

  #listenTo(page: string): BroadcastChannel {
    const channel = pageChannel(page);
    this.#pages.set(page, channel);
    channel.onmessage = ({ data }: MessageEvent<ToOwner>) => {
      if (data.owner === this.#id) void this.#answer(channel, data);
    };
    // The channel is left to the garbage collector, since replies may still be sent on it.
    atEndOf(page, () => {
      this.#pages.delete(page);
      channel.onmessage = null;
    });
    return channel;
  }

  async #answer(channel: BroadcastChannel, request: ToOwner): Promise<void> {
    try {
      sendResult(channel, request, await this.#database.run(request));
    } catch (error) {
      send(channel, { type: 'error', id: request.id, error: packError(error) });
    }
  }
}

function sendResult(channel: BroadcastChannel, { id, args }: ToOwner, value: unknown): void {
  try {
    // A scan would arrive as an empty object.
    if (typeof (value as Iterator<unknown> | undefined)?.next === 'function')
      throw new Error('it is an iterator. Spread it into an array.');
    send(channel, { type: 'result', id, value });
  } catch (cause) {
    const problem = `${describe(args[0])} has run, but its result cannot be sent to the page`;
    throw new AulidError('INVALID_VALUE', `${problem}: ${(cause as Error).message}`, { cause });
  }
}

function send(channel: BroadcastChannel, message: ToPage): void {
  channel.postMessage(message);
}
