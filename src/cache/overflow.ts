/**
 * Whether a thrown value is the engine's own stack overflow. No standard marks
 * one, so this goes by the words that each engine uses.
 *
 * The call may itself overflow. The caller must then see that overflow, so the
 * `try` below holds no call.
 */
export function isStackOverflow(thrown: unknown): boolean {
  let name, message;
  try {
    ({ name, message } = thrown as Error);
  } catch {
    return false;
  }
  // V8, and JavaScriptCore, which adds a full stop.
  if (name === "RangeError") {
    return message === "Maximum call stack size exceeded" ||
      message === "Maximum call stack size exceeded.";
  }
  // SpiderMonkey.
  if (name === "InternalError") return message === "too much recursion";
  // V8 again, when the stack runs out as it compiles a regular expression.
  return name === "SyntaxError" && typeof message === "string" &&
    (message.endsWith(": Maximum call stack size exceeded") ||
      message.endsWith(": Stack overflow"));
}
