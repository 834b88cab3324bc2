/** How the permission models of Node.js and of Deno refuse a call. */
export const DENIED = ['ERR_ACCESS_DENIED', 'NotCapable'];

/** Whether `error` has one of these codes, such as `ENOENT`. Deno's own errors have a name in place of a code. */
export function isSystemError(error: unknown, ...codes: string[]): boolean {
  const { code, name } = (error ?? {}) as { code?: string; name?: string };
  return codes.includes(code ?? name ?? '');
}

/** Runs `action`, and gives `undefined` if it fails with one of these codes. */
export function unless<T>(codes: string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (isSystemError(error, ...codes)) return undefined;
    throw error;
  }
}
