import * as aulid from './aulid.js';

/** What a step gets as its first argument. */
const tools = {
  ...aulid,

  /** What `action` throws or rejects with, as data. */
  async failureOf(action) {
    try {
      await action();
    } catch (error) {
      return { isOurs: error instanceof aulid.AulidError, code: error.code, message: error.message };
    }
    return 'no failure';
  },

  /** Writes a body into the site's folder. */
  upload: (path, body) => fetch(path, { method: 'PUT', body }).then(({ ok }) => ok),

  download: async (path) => (await fetch(path)).blob(),
};

export async function runStep(path, args) {
  try {
    const { default: step } = await import(path);
    return { value: await step(tools, ...args) };
  } catch (error) {
    return { error: `${error?.code ?? ''} ${error}\n${error?.stack}` };
  }
}
