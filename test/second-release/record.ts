// Records outcomes.json from a build of the second release: `pnpm tsx test/second-release/record.ts PATH/TO/dist`.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { outcomeOf } from './workload.ts';

const SEEDS = 120;

const [dist] = process.argv.slice(2);
if (dist === undefined) throw new Error("Name the second release's dist folder.");
const load = (name) => import(pathToFileURL(resolve(dist, name)).href);
const release = { ...(await load('index.mjs')), ...(await load('testkit.mjs')) };
const rows = [];
for (let seed = 0; seed < SEEDS; seed++) rows.push(JSON.stringify(await outcomeOf(release, seed)));
writeFileSync(new URL('outcomes.json', import.meta.url), `[\n${rows.join(',\n')}\n]\n`);
