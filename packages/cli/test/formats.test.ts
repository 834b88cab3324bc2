import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import iconv from 'iconv-lite';
import { loads, refuses, utf16, type Input } from './loading.ts';
import { lines, sosd, workspace } from './shell.ts';

const byteByByte = (bytes: Buffer) => [...bytes].map((byte) => Buffer.of(byte));

const CLEAN = 'id,name,price\n9007199254740993,Zoë,1234.5\n7,"Köln, €",0.25\n';
const RECORDS = [
  '7 {"id":"7","name":"Köln, €","price":"0.25"}',
  '9007199254740993 {"id":"9007199254740993","name":"Zoë","price":"1234.5"}',
];
const GERMAN = 'id;name;price\n9007199254740993;Zoë;1.234,5\n7;Köln, €;0,25\n';

for (const [name, input] of Object.entries({
  'a clean file': CLEAN,
  'no last line end': CLEAN.trimEnd(),
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16LE': utf16(`\ufeff${CLEAN}`),
  'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 with no mark': utf16(CLEAN),
  'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
  'CR line ends': CLEAN.replaceAll('\n', '\r'),
  'CRLF, arriving a byte at a time': byteByByte(
    Buffer.from(CLEAN.replaceAll('\n', '\r\n') + '\r\n'.repeat(300)),
  ),
  gzip: gzipSync(CLEAN),
  tabs: 'id\tname\tprice\n9007199254740993\tZoë\t1234.5\n7\tKöln, €\t0.25\n',
  'semicolons and decimal commas': GERMAN,
  'a sep= line': `sep=;\n${GERMAN}`,
  'stray spaces': ' id , name , price \n 9007199254740993 , Zoë , 1234.5\n7, "Köln, €" ,0.25 \n',
  'empty rows': `\n\n${CLEAN.replaceAll('\n', '\n,,\n\n')}`,
  'a title': `2025 prices\n\n${CLEAN}`,
  'a padded title': `Prices,,\n${CLEAN}`,
  'trailing delimiters': CLEAN.replaceAll('\n', ',\n'),
})) {
  test(`CSV with ${name}`, loads, input, [], RECORDS);
  test(
    `CSV with ${name}, by column`,
    loads,
    input,
    ['--key', 'ID', '--value', '3'],
    ['7 0.25', '9007199254740993 1234.5'],
  );
}

test('no header', loads, '2,b\n1,a\n', [], ['1 ["1","a"]', '2 ["2","b"]']);
test('a header of numbers', loads, '1,2\n3,4\n', ['--header'], ['3 {"1":"3","2":"4"}']);
test(
  'unnamed and repeated columns',
  loads,
  'id,,a,a\n1,2,3,4\n',
  [],
  ['1 {"id":"1","column_2":"2","a":"3","a_4":"4"}'],
);
test(
  'quotes',
  loads,
  'k,v\n1,"a ""b""\r\nc"\n2,5" disk\n3," x "\n',
  ['--value', 'v'],
  ['1 a "b"\\r\\nc', '2 5" disk', '3  x '],
);
test('--no-quotes', loads, '1\t"a\n', ['--no-quotes', '--value', '2'], ['1 "a']);
test(
  '--ragged',
  loads,
  'k,v\n1\n2,a,b\n',
  ['--ragged', '--key', 'k'],
  ['1 {"k":"1"}', '2 {"k":"2","v":"a","column_3":"b"}'],
);
test(
  '--skip and --delimiter',
  loads,
  '9 9\n1 a\n',
  ['--skip', '1', '--delimiter', 'space', '--value', '2'],
  ['1 a'],
);
test(
  '--encoding',
  loads,
  iconv.encode('1,Привет\n', 'windows-1251'),
  ['--encoding', 'windows-1251', '--value', '2'],
  ['1 Привет'],
);
test('leading zeros stay in a value', loads, '1,007\n', ['--value', '2'], ['1 007']);

test(
  'one key a line',
  loads,
  '18446744073709551615\n0x10\n3.0\n0\n',
  [],
  ['0 0', '3 3', '16 16', '18446744073709551615 18446744073709551615'],
);
test('comments above one column', loads, '# Ids\n# Source: x\nid\n5\n', [], ['5 5']);
test(
  'negative keys',
  loads,
  '5,a\n-9223372036854775808,b\n',
  ['--value', '2'],
  ['-9223372036854775808 b', '5 a'],
);
test(
  'float keys',
  loads,
  '1.5,a\n-inf,b\n-2e-3,c\n1e300,d\n',
  ['--value', '2'],
  ['-Infinity b', '-0.002 c', '1.5 a', '1e+300 d'],
);
test('float keys with decimal commas', loads, 'k;v\n1.234;a\n2,5;b\n', ['--value', 'v'], ['2.5 b', '1234 a']);
test('addresses', loads, '10.0.0.0/8,a\n1.2.3.4,b\n', ['--value', '2'], ['16909060 b', '167772160 a']);
test(
  'dates in the order that a later row shows',
  loads,
  '03/04/2025,a\n13/04/1969,b\n',
  ['--value', '2'],
  ['1969-04-13T00:00:00.000Z b', '2025-04-03T00:00:00.000Z a'],
);
test(
  '--date-format mdy',
  loads,
  '03/04/2025,a\n',
  ['--value', '2', '--date-format', 'mdy'],
  ['2025-03-04T00:00:00.000Z a'],
);
test(
  '--date-format unix',
  loads,
  '86400.5,a\n',
  ['--value', '2', '--date-format', 'unix'],
  ['1970-01-02T00:00:00.500Z a'],
);

const TIMES = '2025-01-31 09:30:00,5\n2025-01-31 09:31:00,45\n';
const COUNTS = [
  '2025-01-31T09:30:00.000Z ["2025-01-31 09:30:00","5"]',
  '2025-01-31T09:31:00.000Z ["2025-01-31 09:31:00","45"]',
];
const FRACTIONS = [
  '2025-01-31T09:30:00.500Z 2025-01-31 09:30:00,5',
  '2025-01-31T09:31:00.450Z 2025-01-31 09:31:00,45',
];
const SWALLOWING = '1\t"a\n2\t5"\n3\tc\n';

const DOUBTFUL: Record<string, [Input, string[], string[]]> = {
  'a time and a count under two names': [
    `at,n\n${TIMES}`,
    ['--value', 'n'],
    ['2025-01-31T09:30:00.000Z 5', '2025-01-31T09:31:00.000Z 45'],
  ],
  'a time and a count as whole records': [
    'at,n\n2025-01-31 09:30:00,5\n',
    [],
    ['2025-01-31T09:30:00.000Z {"at":"2025-01-31 09:30:00","n":"5"}'],
  ],
  'a time and a count, said to be CSV': [TIMES, ['--format', 'csv'], COUNTS],
  'a whole reading among fractions': [
    '2025-01-31 09:30:00,5.5\n2025-01-31 09:31:00,4\n',
    [],
    [
      '2025-01-31T09:30:00.000Z ["2025-01-31 09:30:00","5.5"]',
      '2025-01-31T09:31:00.000Z ["2025-01-31 09:31:00","4"]',
    ],
  ],
  'times with commas under one name': [`at\n${TIMES}`, [], FRACTIONS],
  'times with commas, said to be lines': [TIMES, ['--format', 'lines'], FRACTIONS],
  'dates with commas, one a line': ['Jan 31, 2025\n', [], ['2025-01-31T00:00:00.000Z Jan 31, 2025']],
  'decimal commas under one name': ['price\n1,5\n2\n3,25\n', [], ['1.5 1,5', '2 2', '3.25 3,25']],
  'decimal commas that an option names': ['1,5\n', ['--decimal', 'comma'], ['1.5 1.5']],
  'thousands that an option names': ['n\n1,234\n', ['--decimal', 'point'], ['1234 1234']],
  'thousands that a later key shows': ['n\n"1,234"\n"1,000,000"\n', [], ['1234 1234', '1000000 1000000']],
  'two integers with no header': ['1,5\n', [], ['1 ["1","5"]']],
  'two integers below a comment': ['# Pairs\n1,5\n', [], ['1 ["1","5"]']],
  'two integers below a title, with a value column': ['Pairs\n1,5\n', ['--value', '2'], ['1 5']],
  'a header with an unnamed first column': [',name\n0,a\n', [], ['0 {"column_1":"0","name":"a"}']],
  'a note with a date above a named header': [
    'Exported,2025-01-31\nname,id\nAda,7\n',
    ['--key', 'id', '--value', 'name'],
    ['7 Ada'],
  ],
  'stray quotes in TSV, with --no-quotes': [
    SWALLOWING,
    ['--no-quotes', '--value', '2'],
    ['1 "a', '2 5"', '3 c'],
  ],
  'stray quotes in TSV, with --quotes': [SWALLOWING, ['--quotes', '--value', '2'], ['1 a\\n2\\t5', '3 c']],
  'a line break in a TSV field': ['1\t"a\nb"\n', ['--value', '2'], ['1 a\\nb']],
  'dotted dates, said to start with the month': [
    '01.02.2025,a\n',
    ['--value', '2', '--date-format', 'mdy'],
    ['2025-01-02T00:00:00.000Z a'],
  ],
  'dotted dates': ['01.02.2025,a\n', ['--value', '2'], ['2025-02-01T00:00:00.000Z a']],
  'a timestamp with an exponent': [
    '1.7383158001234567e+09,a\n',
    ['--value', '2', '--date-format', 'unix', '--truncate'],
    ['2025-01-31T09:30:00.123Z a'],
  ],
  'a large integer that json prints back': [
    '{"id":1,"v":100000000000000000}\n',
    ['--value', 'v', '--values', 'json'],
    ['1 100000000000000000'],
  ],
};
for (const [name, args] of Object.entries(DOUBTFUL)) test(`reads ${name}`, loads, ...args);

const JSONL =
  '{"id": 18446744073709551615, "user": {"Id": 2}, "note": "a\\"b"}\n\n{"note":null,"id":"3","user":{"Id":1}}\n';
test(
  'JSON Lines keep every digit',
  loads,
  JSONL,
  [],
  [`3 ${JSONL.split('\n')[2]}`, `18446744073709551615 ${JSONL.split('\n')[0]}`],
);
test(
  'JSON Lines by path',
  loads,
  JSONL,
  ['--key', 'user.id', '--value', 'id'],
  ['1 3', '2 18446744073709551615'],
);
test(
  'JSON Lines as json values',
  loads,
  JSONL,
  ['--value', 'note', '--values', 'json'],
  ['3 null', '18446744073709551615 "a\\"b"'],
);
test(
  'a JSON null is no text',
  refuses,
  JSONL,
  ['--value', 'note'],
  /Line 3: The value is null.*--values json/,
);
test(
  'JSON arrays a line',
  loads,
  '[2,"b"]\n[1,"a"]\n',
  ['--value', '2', '--values', 'bytes'],
  ['1 61', '2 62'],
);

test('SOSD, 64 bits', loads, sosd([2n ** 64n - 1n, 5n]), [], ['5 1', '18446744073709551615 0']);
test('SOSD, 32 bits, gzipped', loads, gzipSync(sosd([9n, 5n, 7n], 32)), [], ['5 1', '7 2', '9 0']);
test(
  'SOSD offsets',
  loads,
  sosd([9n, 5n]),
  ['--offsets', '--format', 'sosd64', '--keys', 'int64'],
  ['5 16', '9 8'],
);
test('SOSD with no keys', loads, sosd([]), [], []);

for (const [encoding, input] of Object.entries({
  'utf-8': Buffer.from('\ufeffid,v\r\n2,"é\r\n€"\r\n\r\n1,b\r\n'),
  'utf-16le': utf16('\ufeffid,v\r\n2,"é\r\n€"\r\n\r\n1,b\r\n'),
  'windows-1252': iconv.encode('id,v\n2,"é"\n1,b\n', 'windows-1252'),
  ascii: Buffer.from('{"id":2}\n{"id":1}\n'),
  utf8: Buffer.from('\ufeff\n [ {"id":2,"v":"é\\u00e9"},\r\n {"id":1}]'),
})) {
  test(`--offsets point at the records of ${encoding} text`, async (t) => {
    const { command, write } = workspace(t);
    const path = write('input', input);
    await command('load', path, '--offsets');
    for (const key of ['1', '2']) {
      const offset = Number((await command('get', key)).stdout);
      t.regex(
        iconv.decode(readFileSync(path).subarray(offset), encoding),
        new RegExp(`^({"id":)?${key}[,}]`),
      );
    }
  });
}

function* endlessLine() {
  yield Buffer.from('1\n2');
  for (const chunk = Buffer.alloc(2 ** 22, 'x'); ;) yield chunk;
}

const REFUSALS: Record<string, [Input, string[], RegExp]> = {
  'no records': ['id,name\n', [], /holds no records/],
  'an empty input': ['', [], /holds no records/],
  'an ambiguous date': ['day,v\n03/04/2025,a\n', [], /Line 2: "03\/04\/2025" is ambiguous.*--date-format/],
  'an id that a spreadsheet rounded': ['id,v\n5,a\n1.23457E+18,b\n', [], /Line 3: .*spreadsheet has rounded/],
  'an ambiguous number': ['k,v\n"1,500",a\n', [], /Line 2: .*--decimal/],
  'points in keys beside decimal commas': ['1.234\t2,5\n', [], /Line 1: .*--decimal/],
  'a key past 64 bits': ['18446744073709551616\n', [], /Line 1: .*outside the range/],
  'an id that a float would round': ['1.5\n9007199254740993\n', [], /Line 2: .*does not fit a float64/],
  'a late negative key': [`${lines(10_500, (n) => n)}-1\n`, [], /Line 10501: .*--keys int64/],
  'a late fraction': [`${lines(10_500, (n) => n)}0.5\n`, [], /Line 10501: .*--keys float64/],
  'a late text value': [
    `${lines(10_500, (n) => `${n},1`)}99999,x\n`,
    ['--value', '2'],
    /Line 10501: .*--values string/,
  ],
  'a missing first key, which is no header': ['NaN\n1\n', [], /Line 1: "NaN" is not a number/],
  'a bad first key below a header with a gap': [',name,n\nID-7,a,1\n8,b,2\n', [], /Line 2: "ID-7"/],
  'a record above the header': ['1,a\nid,name\n3,c\n', ['--key', 'id'], /Line 1: .*line 2.*--skip 1/],
  'a comma in a time or between fields': [TIMES, [], /Line 1: .*--format lines or csv/],
  'thousands or fractions under one name': ['n\n1,234\n', [], /Line 2: .*--decimal/],
  'quotes that swallow rows of TSV': [SWALLOWING, [], /Line 1: Quotes join 2 lines.*--no-quotes/],
  'an unknown column of no records': ['<html>404</html>\n', ['--key', 'id'], /no column "id"/],
  'a named time zone': ['2025-01-31 09:30:00 EST\n', [], /Line 1: .*not a date.*\+01:00/],
  'a timestamp that a spreadsheet rounded': [
    '1.73832E+12\n',
    ['--date-format', 'unix-ms'],
    /Line 1: .*lost its last digits/,
  ],
  'a value that is not hexadecimal': ['1,0g\n', ['--value', '2', '--hex'], /Line 1: .*hexadecimal/],
  'half a byte': ['1,abc\n', ['--value', '2', '--hex'], /Line 1: .*hexadecimal/],
  'whole records as hexadecimal': ['1,ab\n', ['--hex'], /--hex is for a --value column/],
  'an empty key': ['k,v\n1,a\n,b\n', [], /Line 3: The key is empty/],
  'a key column of text': ['name,id\nAda,1\n', [], /Line 2: .*--key/],
  'an unknown column': [CLEAN, ['--key', 'age'], /no column "age".*1 "id", 2 "name", 3 "price"/],
  'a column name that is not unique': ['a,A\n1,2\n', ['--key', 'a '], /Columns 1 and 2/],
  'a short row': ['k,v\n1,a\n2\n3,c\n', [], /Line 3: .*1 of 2 fields/],
  'an open quote': ['k,v\n1,"a\n2,b\n', [], /Line 2: A quote is never closed/],
  'text after a quote': ['k,v\n1,"a"b\n', [], /Line 2: .*after its closing quote/],
  'a repeated key': ['5\n6\n5\n', [], /Line 3: The key 5 is repeated from line 1.*--duplicates/],
  'both zeros, which are one key': ['0.5\n0\n-0.0\n', [], /Line 3: The key 0 is repeated/],
  'another code page': [iconv.encode('1,a\n2,Привет\n', 'windows-1251'), [], /Line 2: .*--encoding/],
  'mixed encodings': [Buffer.from('1,\xc3\xa9\n2,\xe9\n', 'latin1'), [], /Line 2: .*--encoding/],
  'cut UTF-16': [utf16('\ufeff1\n2\n').subarray(0, -1), [], /not valid UTF-16LE/],
  'an unknown encoding': ['1\n', ['--encoding', 'klingon'], /"klingon" is not supported/],
  'cut gzip': [gzipSync(lines(1000, (n) => n)).subarray(0, -20), [], /gzip data is damaged/],
  'offsets into gzip': [gzipSync('1\n'), ['--offsets'], /Decompress the file first/],
  'a cut key file': [sosd([1n, 2n, 3n]).subarray(0, -1), [], /announces 3 keys/],
  'a key file of the other width': [
    sosd([1n, 2n], 32),
    ['--format', 'sosd64'],
    /announces 2 keys of 8 bytes/,
  ],
  'a column of a key file': [sosd([1n]), ['--key', 'id'], /no columns/],
  'a workbook': ['PK\x03\x04\x14\x01\x01\x01', [], /Excel workbook/],
  'other binary data': [Buffer.from([1, 2, 3, 4, 5, 6, 7, 8, 9]), [], /neither text nor a key file/],
  'invalid JSON': ['{"id":1}\n{"id":2,}\n', [], /Line 2: .*not valid JSON/],
  'a JSON document': ['{\n"id":1\n}\n', [], /one JSON document/],
  'a missing field': ['{"id":1}\n{"di":2}\n', [], /Line 2: The record has no field "id"/],
  'deep JSON': [`{"id":1,"v":${'['.repeat(100_000)}`, [], /Line 1: .*limit of 256 levels/],
  'a number that json would round': [
    '{"id":9007199254740993}\n',
    ['--values', 'json'],
    /Line 1: .*--values string/,
  ],
  'half a surrogate pair': ['{"id":1,"v":"\\ud800"}\n', ['--value', 'v'], /Line 1: .*surrogate/],
  'whole records as integers': [CLEAN, ['--values', 'uint64'], /--value, or pass --offsets/],
  'a date format for numbers': ['1\n', ['--keys', 'int64', '--date-format', 'unix'], /is for date keys/],
  'an endless line': [endlessLine(), [], /Line 2: .*limit of 128 MiB/],
};
for (const [name, args] of Object.entries(REFUSALS))
  test(`refuses ${name}, and leaves no file`, refuses, ...args);
