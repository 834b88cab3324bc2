import test from 'ava';
import { memoryBackend, open } from 'aulid';
import { AulidLevel } from 'aulid/level';
import { openStore } from 'aulid/pager';
import { workspace } from '../../packages/cli/test/shell.ts';

// `Buffer` here has the fault of Node.js 22.7.0: asked for UTF-8, it writes Latin-1. `pnpm test:runtimes` tries that version itself.
const [from, write] = [Buffer.from, Buffer.prototype.write];
const isUtf8 = (encoding) => /^utf-?8$/.test(encoding ?? 'utf8');
Buffer.from = (data, ...rest) =>
  typeof data === 'string' && isUtf8(rest[0]) ? from(data, 'latin1') : from(data, ...rest);
Buffer.prototype.write = function (text, ...rest) {
  const place = rest.filter((each) => typeof each === 'number');
  return write.call(this, text, ...(isUtf8(rest[place.length]) ? [...place, 'latin1'] : rest));
};

const TEXTS = ['Müller', 'ü'.repeat(100), 'ü'.repeat(20_000)];

test('keys, values and schemas keep their text', (t) => {
  for (const values of ['string', 'json']) {
    const index = open(memoryBackend(), { keys: 'string', values });
    for (const text of TEXTS) index.put(text.slice(0, 200), text);
    t.deepEqual(
      [...index],
      TEXTS.map((text) => [text.slice(0, 200), text]),
    );
  }
  const backend = memoryBackend();
  openStore(backend, { schema: 'Müller' }).close();
  t.is(openStore(backend, { readOnly: true, schema: 'Müller' }).schema, 'Müller');
});

test('Level keeps its text', async (t) => {
  const db = new AulidLevel(memoryBackend());
  await db.put('Müller', 'Müller');
  await db.batch().put('Zoë', 'Zoë').write();
  t.deepEqual(await db.iterator({ gte: 'Müller', lte: 'Zoë' }).all(), [
    ['Müller', 'Müller'],
    ['Zoë', 'Zoë'],
  ]);
});

test("Level's encodings of bytes take text as UTF-8", async (t) => {
  for (const encoding of ['buffer', 'view', 'binary']) {
    const encodings = { keyEncoding: encoding, valueEncoding: encoding };
    const db = new AulidLevel(memoryBackend(), encodings);
    const sublevel = db.sublevel('sub');
    await db.put('Müller', 'Müller');
    await sublevel.put('Zoë', 'Zoë', encodings);
    t.deepEqual(await db.iterator({ keyEncoding: 'utf8', valueEncoding: 'utf8' }).all(), [
      ['!sub!Zoë', 'Zoë'],
      ['Müller', 'Müller'],
    ]);
  }
});

for (const [name, content] of Object.entries({
  'rows.csv': from('id,name\n1,Müller\n'),
  'utf16.csv': from('\ufeffid,name\n1,Müller\n', 'utf16le'),
  'array.json': from('[{"id":1,"name":"Müller"}]'),
})) {
  test(`the command line keeps the text of ${name}`, async (t) => {
    const { command, write, scan } = workspace(t);
    await command('load', write(name, content), '--key', 'id', '--value', 'name');
    await command('put', '2', 'Zoë');
    t.deepEqual(await scan(), ['1 Müller', '2 Zoë']);
  });
}
