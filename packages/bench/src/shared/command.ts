import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { markdownTable } from 'markdown-table';
import { quantile, sum } from 'simple-statistics';
import { parseCount } from '../arguments.ts';
import { bundleWorker } from '../bundle.ts';
import { describeMachine, formatRatio, formatSummary } from '../figures.ts';
import { installPeers, PEERS_FOLDER } from '../peers/install.ts';
import { alternate } from '../rounds.ts';
import { inScratchFolder } from '../scratch-folder.ts';
import { WorkerProcess } from '../worker-process.ts';
import type { StoreName } from './stores.ts';
import type { SharedMethods } from './worker.ts';

interface SharedOptions {
  processes: number;
  callers: number;
  rounds: number;
  milliseconds: number;
  folder: string;
}

type Worker = WorkerProcess<SharedMethods>;

/** The processes that have one store open, and the worst that they have met. */
interface Team {
  readonly workers: Worker[];
  longestMilliseconds: number;
  readonly commits: number[];
}

const RIVALS: StoreName[] = ['aulid', 'lmdb', 'better-sqlite3'];
const ALONE: StoreName[] = ['aulid', 'aulid-ordinary'];
const SIGNALS = 1000;
const HEADER = ['Case', 'Store', 'A second', "The first's speed over it", 'Longest wait, ms', 'Least share'];

class Trials {
  readonly #options: SharedOptions;
  readonly #root: string;
  readonly #script: string;

  constructor(options: SharedOptions, root: string, script: string) {
    this.#options = options;
    this.#root = root;
    this.#script = script;
  }

  writes(title: string, names: StoreName[], processes: number, callers: number): Promise<string[][]> {
    return this.#compare(title, names, processes, async (team) => {
      const { milliseconds } = this.#options;
      const rounds = await Promise.all(
        team.workers.map((worker) => worker.call('write', callers, milliseconds)),
      );
      rounds.forEach(({ commits, longestMilliseconds }, at) => {
        team.commits[at] += commits;
        team.longestMilliseconds = Math.max(team.longestMilliseconds, longestMilliseconds);
      });
      const longest = Math.max(...rounds.map((round) => round.milliseconds));
      return (1000 * sum(rounds.map(({ commits }) => commits))) / longest;
    });
  }

  reads(title: string): Promise<string[][]> {
    return this.#compare(title, ALONE, 1, ({ workers }) =>
      workers[0].call('read', this.#options.milliseconds / 4),
    );
  }

  async delays(): Promise<number[]> {
    const [listener, sender] = ['listener', 'sender'].map(
      (name): Worker => new WorkerProcess(name, this.#script),
    );
    try {
      const delays = listener.call('listen', this.#root, SIGNALS);
      await setTimeout(1000);
      await sender.call('signal', this.#root, SIGNALS);
      return await delays;
    } finally {
      await Promise.all([listener.stop(), sender.stop()]);
    }
  }

  async #compare(
    title: string,
    names: StoreName[],
    processes: number,
    rateOf: (team: Team) => Promise<number>,
  ): Promise<string[][]> {
    const { rounds } = this.#options;
    const teams = names.map((name) => ({
      workers: Array.from({ length: processes }, (): Worker => new WorkerProcess(name, this.#script)),
      longestMilliseconds: 0,
      commits: new Array<number>(processes).fill(0),
    }));
    try {
      for (const [at, team] of teams.entries()) {
        const place = { folder: mkdtempSync(join(this.#root, names[at])), peersFolder: PEERS_FOLDER };
        for (const [seed, worker] of team.workers.entries())
          await worker.call('open', names[at], place, seed + 1);
        // A first round, which is not counted, compiles the code.
        await rateOf({ ...team, commits: [...team.commits] });
      }
      const summaries = await alternate(teams, rounds, rateOf, {
        areParts: true,
        patienceSeconds: () => Infinity,
      });
      for (const worker of teams.flatMap(({ workers }) => workers)) await worker.call('close');
      return teams.map(({ longestMilliseconds, commits }, at) => [
        at === 0 ? title : '',
        names[at],
        formatSummary(summaries[at], rounds),
        formatRatio(summaries[0].rate / summaries[at].rate),
        longestMilliseconds > 0 ? longestMilliseconds.toFixed(0) : '',
        processes > 1 ? `${((100 * Math.min(...commits)) / sum(commits)).toFixed(0)}%` : '',
      ]);
    } finally {
      await Promise.all(teams.flatMap(({ workers }) => workers).map((worker) => worker.stop()));
    }
  }
}

async function runShared(options: SharedOptions): Promise<void> {
  const { processes, callers } = options;
  console.log(`${describeMachine()}\n${installPeers()}
Each commit holds one random pair, and is durable before it counts. The least share is that of the slowest process.`);
  await inScratchFolder(options.folder, async (root) => {
    const trials = new Trials(options, root, await bundleWorker(new URL('worker.ts', import.meta.url), root));
    const rows = [
      ...(await trials.writes(`${processes} processes`, RIVALS, processes, 0)),
      ...(await trials.writes(`${processes} processes, ${callers} callers each`, RIVALS, processes, callers)),
      ...(await trials.writes('1 process', ALONE, 1, 0)),
      ...(await trials.reads('1 process, warm `get`')),
    ];
    console.log(`\n${markdownTable([HEADER, ...rows])}`);
    const [median, p99] = quantile(await trials.delays(), [0.5, 0.99]).map((delay) => delay.toFixed(1));
    console.log(
      `\nFrom a commit to \`changes\` in another process: ${median} ms, and ${p99} ms at the 99th percentile.`,
    );
  });
}

export function sharedCommand(): Command {
  return new Command('shared')
    .description('Measure processes that take turns at writing one file')
    .option('--processes <count>', 'processes that write', parseCount, 4)
    .option('--callers <count>', 'waiting callers in each', parseCount, 25)
    .option('-r, --rounds <count>', 'rounds for each store', parseCount, 6)
    .option('--milliseconds <count>', 'the length of a round', parseCount, 2000)
    .option('--folder <path>', 'a folder on the disk to measure', tmpdir())
    .action(runShared);
}
