// Records digests.json from a build of the first release: `pnpm tsx test/first-release/record.ts PATH/TO/dist`.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { digestOf } from './workload.ts';

const SEEDS = 120;

const [dist] = process.argv.slice(2);
if (dist === undefined) throw new Error("Name the first release's dist folder.");
const load = (name) => import(pathToFileURL(resolve(dist, name)).href);
const release = { ...(await load('index.mjs')), ...(await load('testkit.mjs')) };
const digests = Array.from({ length: SEEDS }, (_, seed) => digestOf(release, seed));
writeFileSync(new URL('digests.json', import.meta.url), `${JSON.stringify(digests, undefined, 2)}\n`);
