// Never run: `pnpm typecheck` fails if a type is inferred wrongly, or if a line marked as an error compiles.
import { structured, type Database, type RemoteDatabase } from 'aulid';
import * as v from 'valibot';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare const db: Database;
declare const remote: RemoteDatabase;

interface User {
  id: bigint;
  email: string;
  city?: string;
  joined: Date;
  until?: Date;
}

const of = structured<User>();
const key = { id: 'uint64' } as const;
const joined = new Date();
const users = db.collection('users', {
  of,
  key: { id: 'uint64' },
  indexes: {
    email: { key: { email: 'string' }, unique: true },
    city: { key: { city: 'string', joined: 'date' } },
  },
  expires: 'until',
});

exactly<bigint>()(users.add({ email: '', joined }));
exactly<User | undefined>()(users.get(1n));
exactly<User | undefined>()(users.by.email.get(''));
exactly<User | undefined>()(users.update(1n, (user) => ({ ...user, city: '' })));
exactly<User[]>()([...users.by.city.range({ prefix: ['Oslo'], gte: ['Oslo', joined], reverse: true })]);
exactly<User[]>()(users.by.email.page({ prefix: 'ada@', limit: 20, after: undefined }).records);
exactly<User | undefined>()(db.index('plain', { keys: 'boolean', values: of }).get(true));
exactly<Promise<User | undefined>>()((await remote.collection('users', { of, key })).get(1));
db.index('readings', { keys: ['string', 'date'] }).range({
  gte: ['attic'],
  lte: ['boiler', joined],
  offset: 4,
});

// @ts-expect-error A record needs its fields.
users.add({ joined });
// @ts-expect-error `add` chooses the key.
users.add({ id: 1n, email: '', joined });
// @ts-expect-error A field has its type.
users.put({ id: 1n, email: '', joined: 'today' });
// @ts-expect-error So has a key.
users.by.email.get(1);
// @ts-expect-error And a bound.
users.by.city.range({ prefix: [1] });
// @ts-expect-error There is no such index.
users.by.name.get('');
// @ts-expect-error The key type must suit the field.
db.collection('users', { of, key: { id: 'string' } });
// @ts-expect-error So must that of an index.
db.collection('users', { of, key, indexes: { joined: { key: { joined: 'uint64' } } } });
// @ts-expect-error There is no such field.
db.collection('users', { of, key, indexes: { name: { key: { name: 'string' } } } });
// @ts-expect-error A key's field cannot be optional.
db.collection('users', { of, key: { city: 'string' } });
// @ts-expect-error Only a date can expire.
db.collection('users', { of, key, expires: 'email' });
// @ts-expect-error Only numbers can be given out.
db.collection('users', { of, key: { email: 'string' } }).add({ id: 1n, joined });
// @ts-expect-error The start of a tuple has the types of its elements.
db.index('readings', { keys: ['string', 'date'] }).range({ gte: [joined] });

const tasks = db.collection('tasks', {
  of: z.object({ id: z.number(), isDone: z.boolean().default(false) }),
  key: { id: 'float64' },
  indexes: { done: { key: { isDone: 'boolean' } } },
});
exactly<number>()(tasks.add({}));
exactly<boolean | undefined>()(tasks.by.done.get(false)?.isDone);

const tags = db.collection('tags', { of: v.object({ name: v.string() }), key: { name: 'string' } });
exactly<string | undefined>()(tags.get('')?.name);
// @ts-expect-error A schema gives the types too.
tags.put({ name: 1 });

// @ts-expect-error An index has no such option.
db.collection('users', { of, key, indexes: { email: { key: { email: 'string' }, uniqe: true } } });

// Without `of`, the definition gives the types of the fields that it names.
exactly<bigint>()(db.collection('loose', { key }).add({ anything: 1 }));
const loose = db.collection('loose', {
  key,
  indexes: { email: { key: { email: 'string' } } },
  expires: 'until',
});
declare const user: User;
loose.put(user);
loose.put({ id: 1n, anything: 1 });
loose.update(1n, (record) => ({ ...record, email: null }));
exactly<string | null | undefined>()(loose.get(1n)?.email);
exactly<unknown>()(loose.get(1n)?.anything);
// @ts-expect-error A record needs its key.
loose.put({ email: '' });
// @ts-expect-error An indexed field has its type.
loose.add({ email: 1 });
exactly<bigint>()(db.collection('loose', { of: structured(), key }).add({ anything: 1 }));
db.collection('loose').add({ anything: 1 });

// An index may cover just some members of a union.
type Event = { id: bigint; kind: 'view' } | { id: bigint; kind: 'sale'; shop: string; until: Date };
const ofEvents = structured<Event>();
const events = db.collection('events', {
  of: ofEvents,
  key,
  indexes: { shop: { key: { shop: 'string' } } },
  expires: 'until',
});
events.add({ kind: 'sale', shop: '', until: joined });
// @ts-expect-error Each member keeps its fields.
events.add({ kind: 'sale' });
// @ts-expect-error A key must cover them all.
db.collection('events', { of: ofEvents, key: { shop: 'string' } });

const open = db.collection('open', {
  of: structured<{ id: bigint; name: string; [more: string]: unknown }>(),
  key,
});
open.add({ name: '', more: 1 });
// @ts-expect-error Beside an index signature, the named fields are still needed.
open.add({ more: 1 });
