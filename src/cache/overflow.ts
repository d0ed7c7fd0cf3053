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
