import test from 'ava';
import { testGuesses } from './loading.ts';
import { workspace } from './shell.ts';

const day = (text: string) => new Date(text).toISOString();

// Addresses, dates, text and tuples.
testGuesses({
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
});

test('numbers that may be serial days load as numbers, with a warning', async (t) => {
  t.regex((await workspace(t).load('Date,v\n45688,a\n')).stderr, /Keys: +uint64[^]*--date-format excel/);
  t.notRegex((await workspace(t).load('id,v\n45688,a\n')).stderr, /excel/);
});
