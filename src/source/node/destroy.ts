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
  destroy(error: undefined, done: (error?: unknown) => void): unknown;
}

/**
 * Destroys a stream, waits about 100 ms at most for it to close, and rejects if
 * its clean-up fails in that time. The wait is bounded because a stream reads
 * ahead, and does not clean up until that read finishes, which may be never.
 */
export function destroy(stream: Destroyable): Promise<void> {
  // Such a stream may report an error that is not from its clean-up: the one
  // that it was destroyed with, or its failure to open.
  const isExcused = stream.destroyed || stream.destroying || stream.pending;
  let timer: ReturnType<typeof setInterval>;
  return new Promise<void>((resolve, reject) => {
    const done = (error?: unknown) =>
      error && !isExcused && !isCutShort(error) ? reject(error) : resolve();
    // Ten short waits, so that one pause of the process cannot use up the time.
    let waits = 10;
    timer = setInterval(() => --waits || resolve(), 10);
    // Destroying a server's request would also destroy the socket that its
    // response needs. Node's own `for await` avoids that in the same way. An
    // HTTP/2 request does not need this, and its `socket` is read-only.
    if (stream.httpVersion && stream.method) {
      Reflect.set(stream, "socket", null);
    }
    stream.on("close", () => resolve());
    stream.destroy(undefined, done);
    if (willReport(stream)) stream.on("error", done);
    else resolve();
  }).finally(() => clearInterval(timer));
}

/** Whether `destroy` takes a callback, or has left the stream to close later. */
function willReport(stream: Destroyable): boolean {
  return stream.destroy.length > 1 ||
    (stream.closed ?? stream.destroyed) === false;
}

/** A composed stream gives these errors whenever it is closed before its end. */
function isCutShort(error: unknown): boolean {
  const { code } = error as { code?: unknown };
  return code === "ABORT_ERR" || code === "ERR_STREAM_PREMATURE_CLOSE";
}
