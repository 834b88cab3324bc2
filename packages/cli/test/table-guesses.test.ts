import test from 'ava';
import { testGuesses } from './loading.ts';
import { lines, workspace } from './shell.ts';

const contigs = (count: number) => lines(count, (n) => `##contig=<ID=c${n},length=${n}>`);
const VCF = '#CHROM\tPOS\tREF\nc1\t7\tA\n';
const PAIRS = `id;tags\n${lines(10_000, (n) => `${n + 1};1,2`)}`;
const COLOURS = lines(1200, (n) => `#${n.toString(16).padStart(6, 'f')},${n}`);

// Headers, comments, delimiters and rows that are no records.
testGuesses({
  'the header of a data frame': [',0,1\n0,71,x\n1,72,y\n', '--key 2 --value 3', ['71 x', '72 y']],
  'the header of a data frame without its index': [
    '0,1\n71,x\n72,y\n',
    '',
    /Line 1: .*--header or --no-header/,
  ],
  'the header of a frame of floats': ['0,1,2\n1,0.5,0.25\n2,1.5,2.5\n', '', /Line 1: .*--header/],
  'edges that start with 0,1': ['0,1\n1,2\n', '--value 2', ['0 1', '1 2']],
  'years as names, the key among them': ['id,1999,2000\n1,5,6\n', '--key 2', /Line 1: .*--header/],
  'years as names, beside text': ['land,1999,2000\nFR,5,6\n', '--key 2', /Line 1: .*--header/],
  'dates as names': ['land,2020-01-22\nFR,5\n', '--key 2', /Line 1: .*--header/],
  'years as names, right of the key': ['id,1999,2000\n1,5,6\n', '--value 3', ['1 6']],
  'one value of text among numbers': ['1,none yet\n2,5\n', '--value 2', ['1 none yet', '2 5']],
  'a bad first key and no header': ['K-7,a,41\n8,b,42\n', '', /Line 1: .*--header or --no-header/],
  'empty first keys': ['fir,,\nash,18,z\n', '--key 2', /Line 1: The key is empty/],
  'a title as wide as the header': [
    'Trees, final\nid,name\n1,a\n',
    '',
    /Line 2: .*is the header, pass --skip 1/,
  ],
  'a title above headerless rows': ['Trees,,\n18,ash,z\n', '--value 2', ['18 ash']],
  'a title with commas above semicolons': ['A, B\nC, D\nk;v\n1;2,5\n', '--value 2', ['1 2.5']],
  'semicolons within a CSV field': ['1,a;b\n2,c;d\n', '--value 2', ['1 a;b', '2 c;d']],
  'two delimiters that both fit': ['ids\tname\n1,2,3\tx\n', '', /"," or by "\\t". Pass --delimiter/],

  'comments anywhere': ['# a, b\nid,v\n# "x\n1,5\n  # 3,4,5\n#2,9\n2,6\n#\n', '--value 2', ['1 5', '2 6']],
  'a # within a quoted field': ['1,"a\n# b"\n', '--value 2', ['1 a\\n# b']],
  'a header in a comment': [contigs(3) + VCF, '--key POS --value CHROM', ['7 c1']],
  'a header below very many comments': [
    contigs(30_000) + VCF,
    '--key 2',
    ['7 {"#CHROM":"c1","POS":"7","REF":"A"}'],
  ],
  'records that start with #': [
    'tag,id\n#one,1\n# note\ntwo,2\n',
    '--key id --value tag',
    ['1 #one', '2 two'],
  ],
  'only records that start with #': [
    COLOURS,
    '--key 2 --value 1',
    COLOURS.split('\n', 1200).map((row) => row.split(',').reverse().join(' ')),
  ],
  'a comment or a record': ['tag,id\na,1\n# b,2\n', '--key id', /Line 3: .*--comments or --no-comments/],
  'a comment, said to be one': ['tag,id\na,1\n# b,2\n', '--key id --value tag --comments', ['1 a']],
  'a record, said to be one': [
    'tag,id\na,1\n# b,2\n',
    '--key id --value tag --no-comments',
    ['1 a', '2 # b'],
  ],
  'order numbers with a #': [
    'order,name\n#1001,a\n#1002,b\n1003,c\n',
    '',
    /Line 2: .*--comments or --no-comments/,
  ],
  'order numbers and no header': ['#1001,a\n1002,b\n1003,c\n', '', /Line 1: .*--comments or/],
  'order numbers below a plain one': ['1001,a\n#1002,b\n#1003,c\n', '', /Line 2: .*--comments or/],
  'order numbers, said to be comments': ['order,name\n#1001,a\n1003,c\n', '--value 2 --comments', ['1003 c']],
  'an order number among many plain ones, as text': [
    `order,name\n${lines(40, (n) => `${n},a`)}#1001,b\n`,
    '--keys string --key order',
    /Line 42: .*--comments or/,
  ],
  'a long row among records that start with #': [
    'color,name\n#000,black, dark\nred,red\n#fff,white\n',
    '--keys string --key color',
    /Line 2: .*--comments or/,
  ],
  'a bad key among records that start with #': [
    'tag,id\n#a,1\nb,2\n#c,\n',
    '--key id',
    /Line 4: .*--comments or/,
  ],
  "a spreadsheet's #N/A": ['1,a\n#N/A,b\n', '', /Line 2: "#N\/A" is not a number/],
  'comments in JSON Lines': ['# a\n{"k":1}\n# b\n', '--value k', ['1 1']],

  'a row of units': ['t,n\ns,count\n1,5\n', '--value n', /Line 2: .*--skip-invalid/],
  'a footer': ['id|n\n--+--\n1|5\n(1 row)\n', '--value n --skip-invalid', ['1 5']],
  'bad quotes in one row': ['1,a\n2,"b"c\n3,d\n', '--value 2 --skip-invalid', ['1 a', '3 d']],
  'an open quote, which is never skipped': [
    '1,a\n2,"b\n3,c\n',
    '--skip-invalid',
    /Line 2: A quote is never closed/,
  ],
  'a late key of another type, which is never skipped': [
    `${lines(10_500, (n) => n)}-1\n`,
    '--skip-invalid',
    /--keys int64/,
  ],
  'dates in both orders, which are never skipped': [
    '13/01/2025\n01/13/2025\n',
    '--skip-invalid',
    /Line 2: .*as dmy/,
  ],
  'nothing but invalid rows': ['k,v\na,1\n', '--key k --skip-invalid', /No row is a valid record\. Line 2/],
  'a field that the first record lacks': [
    '{"a":1}\n{"a":2,"k":9}\n{\n',
    '--key k --value a --skip-invalid',
    ['9 2'],
  ],
  'an open quote among proper ones': ['1,"a"\n2,"b\n', '', /never closed\.\n/],

  'a null value, which is never skipped': [
    '{"id":1,"v":null}\n{"id":2,"v":"a"}\n',
    '--value v --skip-invalid',
    /Line 1: .*--values json/,
  ],
  'a grouped value, which is never skipped': [
    'id,v\n1,"1,234.50"\n2,5\n',
    '--value v --values float64 --skip-invalid',
    /Line 2: .*--values string/,
  ],
  'a value of text, which is never skipped': [
    'id,v\n1,5\n2,five\n',
    '--value v --values uint64 --skip-invalid',
    /Line 3: .*--values string/,
  ],
  'missing values': ['id,v\n1,\n2,N/A\n3,-\n4,5\n', '--value v --values float64 --skip-invalid', ['4 5']],
  'a row of units above string keys': [
    'name,v\nunit,kg\na,5\n',
    '--keys string --value v --values float64 --skip-invalid',
    ['a 5'],
  ],
  'a blank string key': [
    'k,n\na,1\n,2\n',
    '--keys string --key k',
    /Line 3: The key is empty.*--skip-invalid/,
  ],
  'a blank string key beside a quoted one': [
    'n,k\n1,""\n"",\n3,\n',
    '--keys string --key k --value n --skip-invalid',
    [' 1'],
  ],
  'a blank element of a tuple': ['a,b,n\n,x,1\n', '--keys string,string --key a,b --value n', ['["","x"] 1']],
  'a repeated string key': ['k,n\n"",1\n"",2\n', '--keys string --key k', /The key "" is repeated/],
  'keys that differ in their zeros': ['1234\n01234\n', '', /is repeated.*--keys string/],
  'a stray quote in TSV among proper ones': ['1\t"Weird Al" Y\n2\t"x"\n', '', /Line 1: .*--no-quotes/],
  'a late list among decimal commas': [`${PAIRS}0;1,2,3\n`, '', /Line 10002: "1,2,3" .*--decimal point\.\n/],
  'a late point among decimal commas': [
    `${PAIRS}0;4.500\n`,
    '',
    /Line 10002: .*--decimal point.*4500.*--decimal comma/,
  ],
  'lists, said to be no numbers': ['1;1,2\n2;4.500\n', '--value 2 --decimal point', ['1 1,2', '2 4.500']],
  'units above decimal commas': [
    'id;v\n-;m2\n1;1,5\n2;4.500\n',
    '--value v --skip-invalid',
    ['1 1.5', '2 4500'],
  ],

  'aligned columns': [' 9  1.50 x\n10 22.25 y\n', '--value 2', ['9 1.50', '10 22.25']],
  'aligned columns, said to be': ['1  20  3\n', '--delimiter space --value 3', ['1 3']],
  'an empty field between single spaces': ['1  3\n2 7 4\n', '--delimiter space --value 3', ['1 3', '2 4']],
  'aligned text with spaces': [
    '1  New York  5\n2  Las Vegas  6\n',
    '--value 2',
    ['1 New York', '2 Las Vegas'],
  ],
  'aligned columns named in a comment': ['# year mean\n1990 5.5\n', '--key year --value mean', ['1990 5.5']],
  'aligned dates and times': ['2024-01-02 03:04 5\n', '', /--key 1 or --key 1\+2/],
  'thousands with spaces': ['1 234\n12 345\n', '', /Line 1: .*one key or several fields/],
  'thousands with spaces before a semicolon': ['1 234;a\n', '', /Line 1: "1 234" is not a number/],
  'row names of R': ['"id" "n"\n"a" 71 2.5\n', '--key id --value n', ['71 2.5']],
  'row names of a printed frame': ['   id  n\n0  71  2\n1  72  3\n', '--key id --value n', ['71 2', '72 3']],
  'a header that is one field short': ['id,n\n1,71,2\n', '--key id', /Line 1: .*--row-names.*--ragged/],
  'row names, said to be': ['id,n\n1,71,2\n', '--key id --value n --row-names', ['71 2']],
  'a last column with no name': ['id,n\n1,71,2\n', '--key id --value n --ragged', ['1 71']],
});

test('--skip-invalid reports how many rows it left out, and the first few', async (t) => {
  const input = `id,n\n-,count\n1,5\n# c\n${'2\n'.repeat(6)}Total,5\n`;
  const { stderr } = await workspace(t).load(input, '--value', 'n', '--skip-invalid');
  t.regex(
    stderr,
    /Values: uint64.*\nLeft out 1 comment.*\nLeft out 8 invalid rows:\n {2}Line 2: "-" is not a number\.\n/,
  );
  t.regex(stderr, /Line 8: The row "2" has 1 of 2 fields\.\n {2}and 3 more rows\n$/);
  const { stdout } = await workspace(t).load(input, '--value', 'n', '--skip-invalid', '--json');
  t.like(JSON.parse(stdout), { records: 1, invalid: { count: 8 } });
});

test('every comment is counted, and a header in one is not', async (t) => {
  for (const [input, args, comments] of [
    [`${contigs(600)}${VCF}# end\n`, ['--key', 'POS'], 601],
    ['id,v\n# a\n1,5\n#2,9\n3,6\n', [], 2],
    ['# a\n{"k":1}\n# b\n', [], 2],
  ]) {
    t.like(JSON.parse((await workspace(t).load(input, '--json', ...args)).stdout), { comments });
  }
});

test('decimal commas are reported only if something is read with them', async (t) => {
  for (const [input, args, isReported] of [
    ['id;v\n1;1,2\n', [], true],
    ['id;v\n1,5;a\n', [], true],
    ['id;v\n1;1,2\n2;1,2,3\n', [], false],
    ['id;v;w\n1;1,2;a\n', ['--value', 'w'], false],
  ]) {
    t.is((await workspace(t).load(input, ...args)).stderr.includes('decimal commas'), isReported, input);
  }
});

test('a whole row is stored as the library would store it, so that delete finds it', async (t) => {
  const { load, command } = workspace(t);
  await load('id,2022,__proto__\n1,"\t""\\",é\n');
  t.is((await command('delete', '1', (await command('get', '1')).stdout)).code, 0);
});
