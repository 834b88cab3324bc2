// Assembles xxh3.wat into the module that the library ships. With --check, fails if that is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import wabt from 'wabt';

const folder = new URL('../packages/pager/src/checksum/', import.meta.url);
const target = new URL('xxh3-binary.ts', folder);

const module = (await wabt()).parseWat('xxh3.wat', readFileSync(new URL('xxh3.wat', folder), 'utf8'));
module.validate();
const base64 = Buffer.from(module.toBinary({}).buffer).toString('base64');
const lines = base64.match(/.{1,100}/g).map((line) => `  '${line}'`);
const source = `// Made from xxh3.wat by scripts/assemble.js. Do not edit.
export const XXH3_BINARY =\n${lines.join(' +\n')};\n`;

if (!process.argv.includes('--check')) writeFileSync(target, source);
else if (readFileSync(target, 'utf8') !== source) throw new Error('Run `node scripts/assemble.js`.');
