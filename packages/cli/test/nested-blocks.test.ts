import test from 'ava';
import { workspace } from './shell.ts';

const IP = ['--keys', 'ip'];

const CASES = {
  'a block in a block': [
    ['192.0.2.64/27', '192.0.2.0/24'],
    IP,
    /^1 record lies .* 192.0.2.64 \(line 2\) .* 192.0.2.0 \(line 3\)/m,
  ],
  'addresses stored as integers': [
    ['10.0.0.0/7', '11.255.0.0/16', '12.0.0.0/8'],
    [],
    /^1 record lies .* 11.255.0.0 /m,
  ],
  'a single address, past an inner block': [
    ['10.0.0.0/8', '10.1.0.0/16', '10.200.0.1'],
    IP,
    /^2 records lie inside/m,
  ],
  'IPv6, under --json': [
    ['2001:db8::/32', '2001:db8:ffff::/48'],
    [...IP, '--json'],
    /^{"note":"1 record lies/,
  ],
  'one start, the inner block first': [
    ['10.0.0.0/16', '10.0.0.0/8', '10.9.0.0/16'],
    [...IP, '--keep', 'last'],
    /^2 records .*\(line 2\).*\(line 3\)/m,
  ],
  'the last element of a tuple': [
    ['a;10.0.0.0/8', 'a;10.1.0.0/16', 'b;10.2.0.0/16'],
    ['--keys', 'string,ip'],
    /^1 record lies/m,
  ],
  'blocks side by side': [
    ['10.0.0.0/9', '10.128.0.0/9', '11.0.0.0', '2001:db8::/33', '2001:db8:8000::/33'],
    IP,
  ],
  'one block twice': [
    ['10.0.0.0/8', '10.0.0.0/8'],
    [...IP, '--duplicates'],
  ],
};

for (const [name, [keys, args, warning]] of Object.entries(CASES)) {
  test(`${warning ? 'warns' : 'does not warn'} of nested blocks: ${name}`, async (t) => {
    const { load, files } = workspace(t);
    const header = keys[0].includes(';') ? 'site;net;city\n' : 'net;city\n';
    const { code, stderr } = await load(
      header + keys.map((key) => `${key};x\n`).join(''),
      '--value',
      'city',
      ...args,
    );
    t.deepEqual([code, files()], [0, ['index.aulid']], stderr);
    if (warning) t.regex(stderr, warning);
    else t.notRegex(stderr, /inside/);
  });
}
