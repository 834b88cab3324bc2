const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Until the returned function is called, a signal runs `cleanUp`, and awaits it, before it ends the process. */
export function onSignal(cleanUp: () => unknown): () => void {
  const stop = (): void => SIGNALS.forEach((signal) => process.off(signal, handle));
  function handle(signal: NodeJS.Signals): void {
    stop();
    const end = (): void => void process.kill(process.pid, signal);
    const cleaning = cleanUp();
    if (cleaning instanceof Promise) cleaning.then(end, end);
    else end();
  }
  for (const signal of SIGNALS) process.on(signal, handle);
  return stop;
}
