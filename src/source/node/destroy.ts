// Closes a Node stream, and reports how its clean-up went.

export interface Destroyable {
  readonly closed?: boolean;
  readonly destroyed?: boolean;
  /** Only in streamx, where `destroyed` means that the clean-up is over. */
  readonly destroying?: boolean;
  /** Whether a file or socket has yet to open. */
  readonly pending?: boolean;
  readonly httpVersion?: unknown;
  readonly method?: unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  emit(event: string, error: unknown): unknown;
  destroy(error: undefined, done: (error?: unknown) => void): unknown;
}

/**
 * Destroys a stream, waits about 100 ms at most for it to close, and rejects if
 * its clean-up fails in that time. The wait is bounded because a stream reads
 * ahead, and does not clean up until that read finishes, which may be never.
 */
export function destroy(stream: Destroyable, wasRead: boolean): Promise<void> {
  // Such a stream may report an error that is not from its clean-up: the one
  // that it was destroyed with, or its failure to open or to connect.
  const isExcused = stream.destroyed || stream.destroying || stream.pending ||
    (!wasRead && "write" in stream && !("_transform" in stream));
  let timer: ReturnType<typeof setInterval>;
  return new Promise<void>((resolve, reject) => {
    const done = (error?: unknown) =>
      error && !isExcused && isPlain(error) ? reject(error) : resolve();
    // Ten short waits, so that one pause of the process cannot use up the time.
    let waits = 10;
    timer = setInterval(() => --waits || resolve(), 10);
    // Destroying a server's request would close the socket that its response
    // needs. So the socket is detached first, as `for await` does. In HTTP/2,
    // `socket` is read-only, and destroying the request does no harm.
    if (stream.httpVersion && stream.method && !stream.destroyed) {
      Reflect.set(stream, "socket", null);
    }
    stream.on("close", () => resolve());
    stream.destroy(undefined, (error) => {
      done(error);
      // An older stream gives the error to this callback in place of its event.
      if (error && stream.closed === undefined) stream.emit("error", error);
    });
    // It reports by that callback, or has left itself to close later.
    const isOpen = (stream.closed ?? stream.destroyed) === false;
    if (stream.destroy.length > 1 || isOpen) stream.on("error", done);
    else resolve();
  }).finally(() => clearInterval(timer));
}

const BUILT_IN_ERRORS = "Error AggregateError EvalError QuotaExceededError " +
  "RangeError ReferenceError SuppressedError SyntaxError TypeError URIError";

/**
 * A premature close, or an error with a name of its own such as `AbortError`,
 * may be only the stream's answer to being cut short. Those are left to its
 * "error" event.
 */
function isPlain({ name = "Error", code = "" }): boolean {
  if (!BUILT_IN_ERRORS.split(" ").includes(name)) return false;
  return !["ABORT_ERR", "PREMATURE_CLOSE"].some((c) => `${code}`.includes(c));
}
