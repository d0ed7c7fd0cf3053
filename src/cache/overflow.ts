// A stack overflow can strike at any call, and must never fail a recurrence: the read
// throws it, and the next read calls the rule again. Nor may it corrupt any other
// cache. So all code on the path of a read must:
//
// - make its calls first, and then change fields with no call in between;
// - clear flags such as `running` before a `catch` calls anything, or await first,
//   which empties the stack;
// - never let a value depend on a `catch` or `finally`, which Firefox may skip;
// - give no getter to a cache or a store, as cache.ts explains;
// - use no regular expression, because compiling one on a full stack kills Node 20.
//
// Add a new read to tests/cache/stack_overflow_test.ts, which tries it at each depth.

/**
 * Whether a thrown value is the engine's own stack overflow. No standard says
 * how to recognise one, so this compares the name and message with those of
 * each engine.
 *
 * This function may itself overflow, and the caller must then get that error.
 * So the `try` below, which would swallow it, contains no call.
 */
export function isStackOverflow(thrown: unknown): boolean {
  let name, message;
  try {
    ({ name, message } = thrown as Error);
  } catch {
    return false;
  }
  const V8 = "Maximum call stack size exceeded";
  // JavaScriptCore adds a full stop to the words of V8.
  if (name === "RangeError") return message === V8 || message === `${V8}.`;
  // SpiderMonkey.
  if (name === "InternalError") return message === "too much recursion";
  // V8 again, when the stack runs out as it compiles a regular expression.
  return name === "SyntaxError" && typeof message === "string" &&
    (message.endsWith(`: ${V8}`) ||
      message.endsWith(": Stack overflow"));
}
