// The little of Node.js that `checkBackend` uses, so that the same checks can run in a worker.
function ok(holds, message) {
  if (!holds) throw new Error(message ?? 'An assertion failed.');
}

export default {
  ok,
  equal: (actual, expected, message) => ok(Object.is(actual, expected), message),
  notEqual: (actual, expected, message) => ok(!Object.is(actual, expected), message),
  throws(action, accepts, message) {
    try {
      action();
    } catch (error) {
      return ok(accepts(error), message);
    }
    ok(false, message);
  },
};

export const Buffer = {
  concat(parts) {
    const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
    return whole;
  },
};

/** Only the checks of a backend with `watch` call these. */
export const [existsSync, readFileSync, join] = [];

export const types = { isGeneratorObject: (value) => value?.[Symbol.toStringTag] === 'Generator' };
