import { gzipSync } from 'node:zlib';
import { testGuesses, utf16 } from './loading.ts';

const day = (text: string) => new Date(text).toISOString();

// JSON arrays, and files that wrap their records.
testGuesses({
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
});
