declare function gc(): void;

/** The bytes of heap and external memory in use. It needs --v8-flags=--expose-gc. */
export function used(): number {
  // The second collection waits for the first one's sweep of array buffers.
  gc();
  gc();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}
