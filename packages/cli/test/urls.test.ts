import { readFileSync } from 'node:fs';
import test from 'ava';
import { listen, send, Site } from '../../remote/test/server.ts';
import { aulid, lines, workspace } from './shell.ts';

test('get, scan, count and explain print for a URL what they print for the file', async (t) => {
  const { index, load, command } = workspace(t);
  await load(
    `key,value\n${lines(4000, (n) => `${n >> 1},row ${n} ${'x'.repeat(60)}`)}`,
    '--index',
    'rows',
    '--duplicates',
  );
  const site = new Site(readFileSync(index));
  const url = await listen(t, (request, response) => send(response, site.answer(request.headers.range)));
  const commands = [
    'get 1900',
    'get 1900 --all --json',
    'get 5000 --floor',
    'get 5000',
    'scan --format csv',
    'scan --reverse --limit 3',
    'count --from 10',
    'explain 1900 --json',
  ];
  for (const [name, ...rest] of commands.map((line) => `${line} --index rows`.split(' '))) {
    const local = await command(name, ...rest);
    t.true(local.code < 2, local.stderr);
    t.deepEqual(await aulid([name, url, ...rest]), local);
  }
});

test('a failure names its cause and not the query, and other commands refuse a URL', async (t) => {
  const url = await listen(t, (_request, response) => send(response, { status: 404 }));
  for (const [args, message] of [
    [['get', '1'], /data.aulid does not exist/],
    [['put', '1', '2'], /put needs a local file/],
    [['stats'], /stats needs a local file/],
  ]) {
    const { code, stderr } = await aulid([args[0], `${url}?signature=SECRET`, ...args.slice(1)]);
    t.is(code, 2);
    t.regex(stderr, message);
    t.notRegex(stderr, /SECRET/);
  }
});
