import { closeSync, cpSync, fsyncSync, mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pairsFrom, type Pairs } from '../keys/pair-set.ts';
import type { IntegerStore } from './store.ts';
import { repeatFor, secondsOf, verifyEveryLeaf, verifyLookups, type Setup, type Trial } from './trial.ts';
import type { Task } from './workloads.ts';

/** Makes `folder` anew as a copy of `source`, or empty. It is synced, so that no commit pays for the copy. */
function renewFolder(folder: string, source?: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  if (source !== undefined) cpSync(source, folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    const descriptor = openSync(join(folder, name), 'r+');
    fsyncSync(descriptor);
    closeSync(descriptor);
  }
}

export function loadTrial({ contender, settings, scratchFolder: folder, data, roundSeconds }: Setup): Trial {
  const all = pairsFrom(data.stored);
  return {
    async round(effort) {
      const count = Math.ceil(all.keys.length * effort);
      const pairs = effort === 1 ? all : slice(all, 0, count);
      return repeatFor(roundSeconds * effort, count, async () => {
        renewFolder(folder);
        const store = await contender.integers({ ...settings, folder, largeTransaction: true });
        const seconds = await secondsOf(() => store.load(pairs));
        verifyEveryLeaf(store, data.stored, count);
        await store.close();
        return seconds;
      });
    },
    close: () => undefined,
  };
}

/**
 * Inserts go into a warm copy of the loaded store. Each whole job, and the warm-up, starts on a new copy. A job in
 * parts is timed up to the end of `close`, so that no store leaves its last checkpoint unpaid.
 */
export function insertTrial(setup: Setup, task: Task & { kind: 'insert' }): Trial {
  const { contender, settings, scratchFolder: folder, data } = setup;
  const { parts = 1, pairsPerCommit } = task;
  const pairsPerPart = Math.floor(Math.min(task.pairs, data.absent.rows.length) / parts);
  if (pairsPerPart === 0) throw new Error('The keys leave no room to insert between them.');
  let store: IntegerStore | undefined;
  let part = 0;

  async function openCopy(): Promise<IntegerStore> {
    renewFolder(folder, settings.folder);
    const copy = await contender.integers({
      ...settings,
      folder,
      largeTransaction: pairsPerCommit === task.pairs,
    });
    verifyEveryLeaf(copy, data.stored);
    return copy;
  }

  return {
    async round(effort) {
      const target = (store ??= await openCopy());
      const count = Math.ceil(pairsPerPart * effort);
      const pairs = pairsFrom(data.absent, part * pairsPerPart, count);
      const commits = Array.from({ length: Math.ceil(count / pairsPerCommit) }, (_, at) =>
        slice(pairs, at * pairsPerCommit, pairsPerCommit),
      );
      let seconds = await secondsOf(async () => {
        for (const commit of commits) {
          const pending = target.insert(commit);
          if (pending) await pending;
        }
      });
      verifyLookups(target, pairs);
      if (++part === parts || effort < 1) {
        [store, part] = [undefined, 0];
        const closing = await secondsOf(() => target.close());
        if (parts > 1) seconds += closing;
      }
      return count / seconds;
    },
    close: () => store?.close(),
  };
}

function slice({ keys, values }: Pairs, start: number, count: number): Pairs {
  return { keys: keys.slice(start, start + count), values: values.subarray(start, start + count) };
}
