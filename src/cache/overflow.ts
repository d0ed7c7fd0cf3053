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
