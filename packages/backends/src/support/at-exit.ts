const actions = new Set<() => void>();

/** Marks the listener of each copy of this library, so that two copies do not keep overtaking each other. */
const STAYS_LAST = Symbol.for('aulid.at-exit');

const runActions = Object.assign(
  (): void => {
    for (const action of actions) {
      try {
        action();
      } catch {
        // If the clean-up fails, the files are as they would be after a kill, which the next writer handles.
      }
    }
  },
  { [STAYS_LAST]: true },
);

/** The program's own listeners go first: they may still write to an index, or close it. */
function stayLast(event: string | symbol, listener: object): void {
  if (event !== 'exit' || STAYS_LAST in listener) return;
  queueMicrotask(() => actions.size > 0 && process.off('exit', runActions).on('exit', runActions));
}

/** Runs `action` when this process or thread exits, unless the returned function has been called by then. */
export function atExit(action: () => void): () => void {
  const events: NodeJS.EventEmitter = process;
  if (actions.size === 0) events.on('exit', runActions).on('newListener', stayLast);
  actions.add(action);
  return () => {
    if (!actions.delete(action) || actions.size > 0) return;
    events.off('exit', runActions).off('newListener', stayLast);
  };
}
