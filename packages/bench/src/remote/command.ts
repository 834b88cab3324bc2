import { mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { median } from 'simple-statistics';
import { parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatCount } from '../figures.ts';
import { keysOption, nameOf } from '../keys/key-set.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { ClientMethods, Cost, Shape, WorkloadName } from './client.ts';
import type { ServerMethods } from './server.ts';

interface RemoteOptions {
  keys: string[];
  count: number;
  delay: number;
  rounds: number;
}

const SHAPES: Record<string, Shape> = {
  'One read': { tuning: 'one-read' },
  AULID: { structure: 'aulid' },
  'B+-tree': { structure: 'btree' },
};
const HEADER = ['Requests', ...Object.keys(SHAPES)];
/** They open the connections, and let the HTTP client be compiled. */
const WARM_UP_ROUNDS = 30;

async function bundle(name: string, root: string): Promise<string> {
  mkdirSync(join(root, name));
  return bundleWorker(new URL(`${name}.ts`, import.meta.url), join(root, name));
}

async function measure(source: string, { count, delay, rounds }: RemoteOptions, root: string): Promise<void> {
  const [clientScript, serverScript] = [await bundle('client', root), await bundle('server', root)];
  const sides = Object.entries(SHAPES).map(([name, shape], at) => ({
    shape,
    path: join(root, `${at}.aulid`),
    client: new WorkerProcess<ClientMethods>(name, clientScript),
    server: new WorkerProcess<ServerMethods>('server', serverScript),
  }));
  try {
    const [[workloads, keyCount]] = await Promise.all(
      sides.map(({ client, path, shape }) => client.call('build', path, shape, source, count)),
    );
    const urls = await Promise.all(sides.map(({ server, path }) => server.call('listen', path, delay)));
    const mediansOf = async (workload: WorkloadName, roundCount: number): Promise<Cost[]> => {
      const costs: Cost[][] = sides.map(() => []);
      for (let round = 0; round < roundCount; round++) {
        for (const [at, { client }] of sides.entries())
          costs[at].push(await client.call('measure', urls[at], workload, round));
      }
      return costs.map((each) => ({
        requests: median(each.map(({ requests }) => requests)),
        milliseconds: median(each.map(({ milliseconds }) => milliseconds)),
      }));
    };
    const rowOf = (title: string, costs: Cost[]): string[] => [
      title,
      ...costs.map(({ requests, milliseconds }) => `${requests} in ${milliseconds.toFixed(0)} ms`),
    ];
    const coldRow = rowOf('getMany of 100, first in its process', await mediansOf('getMany of 100', 1));
    await mediansOf('getMany of 100', Math.min(WARM_UP_ROUNDS, 6 * rounds));
    const rows = [];
    for (const workload of workloads) rows.push(rowOf(workload, await mediansOf(workload, rounds)));
    const mebibytes = (statSync(sides[0].path).size / 2 ** 20).toFixed(0);
    console.log(
      `\n${nameOf(source)}: ${formatCount(keyCount)} keys, ${mebibytes} MiB\n\n${markdownTable([HEADER, ...rows, coldRow])}`,
    );
  } finally {
    await Promise.all(sides.flatMap(({ client, server }) => [client.stop(), server.stop()]));
  }
}

async function runRemote(options: RemoteOptions): Promise<void> {
  console.log(`${describeMachine()}
A server on loopback delays each answer by ${options.delay} ms. Each figure is a median, on a newly opened handle.`);
  for (const source of options.keys)
    await inScratchFolder(tmpdir(), (root) => measure(source, options, root));
}

export function remoteCommand(): Command {
  return new Command('remote')
    .description("Measure openRemote beside this project's B+-tree, with a delay added to each request")
    .addOption(keysOption().default(['fractal']))
    .option('--count <keys>', 'how many keys to generate', parseCount, 5e6)
    .option('--delay <milliseconds>', 'the time added to each request', parseCount, 20)
    .option('-r, --rounds <count>', 'rounds of each workload', parseCount, 5)
    .action(runRemote);
}
