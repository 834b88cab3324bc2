import { gzipSync } from 'node:zlib';
import test from 'ava';
import { loads, refuses, utf16, type Input } from './loading.ts';
import { lines, workspace } from './shell.ts';

const day = (text: string) => new Date(text).toISOString();
const contigs = (count: number) => lines(count, (n) => `##contig=<ID=c${n},length=${n}>`);
const VCF = '#CHROM\tPOS\tREF\nc1\t7\tA\n';
const PAIRS = `id;tags\n${lines(10_000, (n) => `${n + 1};1,2`)}`;
const COLOURS = lines(1200, (n) => `#${n.toString(16).padStart(6, 'f')},${n}`);

/** Files that invite a wrong guess: the input, the options, and either the right pairs or the right refusal. */
const GUESSES: Record<string, [Input, string, string[] | RegExp]> = {
  'addresses beside decimal commas': ['host;load\n172.160.200.100;0,5\n', '--value load', ['2896218212 0.5']],
  'addresses, whatever --decimal says': [
    '172.160.200.100;a\n',
    '--value 2 --decimal comma',
    ['2896218212 a'],
  ],
  'grouped numbers that are no addresses': ['1.234.567.890;0,5\n', '--value 2', ['1234567890 0.5']],
  'a padded address or a round number': ['2.000.000.000;0,5\n', '--value 2', /--keys ipv4 .*--keys uint64/],
  'a round number, said to be one': ['2.000.000.000;0,5\n', '--value 2 --keys uint64', ['2000000000 0.5']],
  'a padded address, said to be one': ['192.168.001.001;0,5\n', '--value 2 --keys ipv4', ['3232235777 0.5']],
  'addresses for float keys': ['172.160.200.100;0,5\n', '--keys float64', /is an address/],
  'an address with a port': ['10.0.0.1:80,a\n', '', /Line 1: .*with a port/],
  'both families of addresses': ['10.0.0.1,a\n::1,b\n', '--skip-invalid', /Line 2: .*--keys ip\b/],
  'a month with a dot': ['03.2021,a\n12.2020,b\n', '', /--date-format MM\.yyyy, or --keys float64/],
  'a month with a dot, by that advice': [
    '03.2021,a\n',
    '--value 2 --date-format MM.yyyy',
    [`${day('2021-03')} a`],
  ],
  'text as keys': ['ada@example.com,1\nbob@example.com,2\n', '', /--keys string/],
  'UUIDs as keys': ['id,v\nf81d4fae-7dec-11d0-a765-00a0c91e6bf6,1\n', '', /Line 2: .*--keys uuid/],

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

  'a date and a time': [
    'D;T;v\n31.01.2025;09:30;a\n',
    '--key d+t --value v',
    [`${day('2025-01-31T09:30Z')} a`],
  ],
  'a date and a time in JSON': [
    '{"d":"2025-01-31","t":"09:30"}\n',
    '--key d+t --value t',
    [`${day('2025-01-31T09:30Z')} 09:30`],
  ],
  'a column with + in its name': ['a,b,a+b\n1,2,3\n', '--key a+b --value a', ['3 1']],
  'dates that repeat beside times': [
    '2025-01-31,09:30,PM\n2025-01-31,10:30,PM\n',
    '',
    /Line 2: .*--key 1\+2\+3/,
  ],
  'milliseconds read as seconds': ['1738315800000\n', '--date-format unix', /year.*--date-format unix-ms\./],
  'nanoseconds read as milliseconds': [
    '1738315800000000001\n',
    '--date-format unix-ms',
    /--date-format unix-ns\./,
  ],
  microseconds: ['-1500000,a\n', '--value 2 --date-format unix-us', [`${day('1969-12-31T23:59:58.5Z')} a`]],
  nanoseconds: [
    '1738315800999999999,a\n',
    '--value 2 --date-format unix-ns --truncate',
    [`${day('2025-01-31T09:30:00.999Z')} a`],
  ],
  'serial days': ['45688\n', '--keys date', /serial day, pass --date-format excel\.\n/],
  'serial days, by that advice': [
    '45688.5,a\n',
    '--value 2 --date-format excel',
    [`${day('2025-01-31T12:00Z')} a`],
  ],
  'a compact time': ['202501310930\n', '--keys date', /--date-format yyyyMMddHHmm\./],
  'years of two digits': [
    '1/2/68,a\n1/2/69,b\n',
    '--value 2 --date-format M/d/yy',
    [`${day('1969-01-02')} b`, `${day('2068-01-02')} a`],
  ],
  'a pattern with a fraction': [
    '250131-093000.5,a\n',
    '--value 2 --date-format yyMMdd-HHmmss.SSS',
    [`${day('2025-01-31T09:30:00.5Z')} a`],
  ],
  'a pattern and too fine a time': ['250131-093000.0001\n', '--date-format yyMMdd-HHmmss.SSSS', /--truncate/],
  'a short year under y': ['1/2/25\n', '--date-format M/d/y --skip-invalid', /the year 25\..* M\/d\/yy\./],
  'a late short year under y': ['1/2/1999\n1/2/5\n', '--date-format M/d/y', /Line 2: .*the year 5\./],
  'early years that are written out': [
    '1/2/0079,a\n1/2/800,b\n',
    '--value 2 --date-format M/d/y',
    [`${day('0079-01-02')} a`, `${day('0800-01-02')} b`],
  ],
  'a pattern with minutes for months': ['2025-03-31\n', '--date-format yyyy-mm-dd', /M for the month/],
  'a date outside its pattern': ['2/30/25\n', '--date-format M/d/yy', /Line 1: .*pattern M\/d\/yy/],

  'string keys that look like numbers': [
    'zip,n\n01234,1\nK1A,2\n',
    '--keys string --value n',
    ['01234 1', 'K1A 2'],
  ],
  'string keys below a header': ['name,n\nb,1\na,2\n', '--keys string --value 2', ['a 2', 'b 1']],
  'string keys with no header': ['b,1\n#a,2\n', '--keys string --value 2', ['#a 2', 'b 1']],
  'a table of nothing but text': [
    'name,town\nAda,London\n',
    '--keys string',
    /Line 1: .*--header or --no-header/,
  ],
  'a word above numbers, as string keys': [
    'apple\n42\n',
    '--keys string',
    /Line 1: .*--header or --no-header/,
  ],
  'lines as they stand': [' a,"b"\n', '--keys string --format lines', [' a,"b"  a,"b"']],
  'a string key that is too long': [`a\n${'b'.repeat(1001)}\n`, '--keys string', /Line 2: .*1000 bytes/],
  'addresses of both families': [
    'ip,v\n2001:DB8:0::/32,b\n010.0.0.1,a\n',
    '--keys ip --value v',
    ['10.0.0.1 a', '2001:db8:: b'],
  ],
  'an IPv6 block that starts elsewhere': [
    '::ffff:1.2.3.4/120\n',
    '--keys ip',
    /not the start of an IPv6 block/,
  ],
  'one UUID in two spellings': [
    'F81D4FAE7DEC11D0A76500A0C91E6BF6\n{f81d4fae-7dec-11d0-a765-00a0c91e6bf6}\n',
    '--keys uuid',
    /Line 2: The key f81d4fae-7dec.* is repeated/,
  ],
  'a UUID in braces is no header': [
    '{f81d4fae-7dec-11d0-a765-00a0c91e6bf6},a\n',
    '--keys uuid --value 2',
    ['f81d4fae-7dec-11d0-a765-00a0c91e6bf6 a'],
  ],
  'a UUID without hyphens, below a header': [
    'id,v\nf81d4fae7dec11d0a76500a0c91e6bf6,a\n',
    '--keys uuid --value 2',
    ['f81d4fae-7dec-11d0-a765-00a0c91e6bf6 a'],
  ],
  'a tuple as a JSON array is no header': [
    '"[1,""x""]",a\n"[""2"",""y""]",b\n',
    '--keys uint64,string --key 1 --value 2',
    ['["1","x"] a', '["2","y"] b'],
  ],
  'a name in brackets is a header': ['[id],[v]\n1,a\n', '--value 2', ['1 a']],
  'a tuple of the first columns': [
    '2,1,a\n1,2,b\n',
    '--keys uint64,int64 --value 3',
    ['["1","2"] b', '["2","1"] a'],
  ],
  'a tuple of JSON fields': [
    '{"a":{"b":"x"},"n":1.5}\n',
    '--keys string,float64 --key a.b,n --value n',
    ['["x",1.5] 1.5'],
  ],
  'two key columns and no tuple': ['a,b\n1,2\n', '--key a,b', /For a tuple, give --keys/],
  'float values with decimal commas': ['1;1.234,5\n', '--value 2 --values float64', ['1 1234.5']],
  'an id as a float value': ['1,9007199254740993\n', '--value 2 --values float64', /does not fit a float64/],

  'an array of keys': ['[18446744073709551615, 3]', '', ['3 3', '18446744073709551615 18446744073709551615']],
  'an array of dates': ['[\n"2025-01-31"\n]\n', '', [`${day('2025-01-31')} 2025-01-31`]],
  'an array of records': [
    '[\n {\n  "k": 9007199254740993\n },\n {"k":2}\n]',
    '',
    ['2 {"k":2}', '9007199254740993 { "k": 9007199254740993 }'],
  ],
  'an array of arrays in UTF-16': [utf16('\ufeff[[1,"é"],[2,"b"]]'), '--value 2', ['1 é', '2 b']],
  'one array that is a record': ['[2,"b"]\n', '', ['2 [2,"b"]']],
  'one array of numbers, said to be a record': ['[2,3]\n', '--format jsonl', ['2 [2,3]']],
  'an array that is cut short': ['[1,2,3', '', /Record 3: .*never closed/],
  'an array with a missing comma': ['[1,\n2\n3]', '', /Record 2: .*not valid JSON/],
  'an array with a stray word': ['[1,2,3,oops]', '', /Record 4: The JSON is not valid/],
  'text after an array': ['[\n1]\n[2]', '', /More follows the end/],
  'an array below a comment': ['# a\n[{"k":1},{"k":2}]', '', /Line 2: .*--skip 1/],
  'an array below a comment, by that advice': [
    '# a\n[{"k":1},{"k":2}]',
    '--skip 1 --value k',
    ['1 1', '2 2'],
  ],
  'an empty array': ['[]', '', /holds no records/],
  'an array within an object': ['{"data":[{"k":1}]}', '', /"data" is an array of records/],
  'a key that is within an array of records': [
    '{"data":[{"k":1}]}',
    '--key k',
    /seem to be in the field "data"/,
  ],
  'an array beside a status': [
    '{"status":"ok","a":{"rows":[ {"k":1}]}}',
    '',
    /seem to be in the field "rows"/,
  ],
  'an array within a printed object': [
    '{\n "data": [\n  {"k":1}\n ]\n}\n',
    '',
    /one JSON document.*field "data"/,
  ],
  'several printed objects': ['{\n "k": 1\n}\n{\n "k": 2\n}\n', '', /objects take several lines each.*jq -c/],
  'a key in a wrapper': [
    '{"at":{"$date":{"$numberLong":"5"}}}\n',
    '--key at',
    /--key 'at\.\$date\.\$numberLong'/,
  ],
  'a tar archive': [
    gzipSync(Buffer.from(`${'a'.padEnd(257, '\0')}ustar\x0000`.padEnd(1024, '\0'))),
    '',
    /a tar archive/,
  ],
};
for (const [name, [input, args, expected]] of Object.entries(GUESSES)) {
  const words = args.split(' ').filter(Boolean);
  if (expected instanceof RegExp) test(`does not guess at ${name}`, refuses, input, words, expected);
  else test(`is not misled by ${name}`, loads, input, words, expected);
}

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

test('numbers that may be serial days load as numbers, with a warning', async (t) => {
  t.regex((await workspace(t).load('Date,v\n45688,a\n')).stderr, /Keys: +uint64[^]*--date-format excel/);
  t.notRegex((await workspace(t).load('id,v\n45688,a\n')).stderr, /excel/);
});

test('a whole row is stored as the library would store it, so that delete finds it', async (t) => {
  const { load, command } = workspace(t);
  await load('id,2022,__proto__\n1,"\t""\\",é\n');
  t.is((await command('delete', '1', (await command('get', '1')).stdout)).code, 0);
});
