import type { Observer } from '@aulid/pager';
import { callUsersCode } from './callbacks.ts';

/** A commit is some thirty calls below the user's. */
const STACK_FRAMES = 100;
const SHOWN_FRAMES = 3;

/** A stack as it was. Its text is made only if it is read, which is the slow part. */
type Stack = Pick<Error, 'stack'>;

/** Who caused an operation. */
export interface CallSite {
  readonly direct: Stack;
  /** The oldest `transactionAsync` that awaited its commit. */
  readonly pending: Stack | undefined;
  /** The last `transactionAsync`. A checkpoint in the background follows a commit that has ended. */
  readonly latest: Stack | undefined;
}

/** Follows the calls of one life. Give the backend its `observer`. */
export class CallSites {
  readonly #pending = new Set<Stack>();
  #latest: Stack | undefined;

  readonly observer: Observer = {
    onCommitPending: (commit) => {
      const stack = (this.#latest = captureStack());
      const forget = (): boolean => this.#pending.delete(stack);
      this.#pending.add(stack);
      commit.then(forget, forget);
    },
  };

  now(): CallSite {
    const [pending] = this.#pending;
    return { direct: captureStack(), pending, latest: this.#latest };
  }
}

/** Lines that name the user's files and lines, for an operation that the line before has described. */
export function describeSite({ direct, pending, latest }: CallSite, callback: string): string[] {
  const called = usersFrames(direct);
  const isInBackground = called.length === 0 && !direct.stack?.includes(callUsersCode.name);
  const lines = [
    ...titled(
      'It was for the transactionAsync called',
      usersFrames(pending ?? (isInBackground ? latest : undefined)),
    ),
    ...titled('It came from the call', called),
  ];
  return lines.length > 0 ? lines : [`It came from ${callback}.`];
}

/** The same for an acknowledgement, if a commit was still under way then. */
export function describeHaste({ pending }: CallSite): string[] {
  return titled(
    'At the last acknowledgement, a commit had yet to end. It was for the transactionAsync called',
    usersFrames(pending),
  );
}

function titled(title: string, frames: string[]): string[] {
  return frames.length === 0 ? [] : [title, ...frames];
}

function captureStack(): Stack {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_FRAMES;
  const stack = new Error();
  Error.stackTraceLimit = limit;
  return stack;
}

function framesOf({ stack = '' }: Stack): { text: string; file: string }[] {
  return stack.split('\n').flatMap((text) => {
    const file = /^\s+at (?:async )?(?:.*? \()?(?:file:\/\/)?(.+?):\d+:\d+\)?$/.exec(text)?.[1];
    return file === undefined ? [] : [{ text, file: file.replaceAll('\\', '/') }];
  });
}

/** The innermost frames that are neither this library's, another package's nor the runtime's. */
function usersFrames(stack: Stack = {}): string[] {
  const frames = framesOf(stack);
  const isOurs = libraryAround(frames[0]?.file ?? '');
  const end = frames.findIndex(({ text }) => text.includes(callUsersCode.name));
  return frames
    .slice(0, end === -1 ? undefined : end)
    .filter(({ file }) => !isOurs(file) && !/^(node|ext):|\/node_modules\//.test(file))
    .slice(0, SHOWN_FRAMES)
    .map(({ text }) => text);
}

/** `ownFile` holds this code: as a source of the workspace, as a file of the built package, or in a user's bundle. */
function libraryAround(ownFile: string): (file: string) => boolean {
  const workspace = /^(.*\/)packages\/testkit\/src\//.exec(ownFile)?.[1];
  if (workspace !== undefined)
    return (file) =>
      file.startsWith(workspace) && /^(packages\/[^/]+\/)?src\//.test(file.slice(workspace.length));
  const built = /^.*\/dist\/(?=[^/]*$)/.exec(ownFile)?.[0];
  return (file) => (built === undefined ? file === ownFile : file.startsWith(built));
}
