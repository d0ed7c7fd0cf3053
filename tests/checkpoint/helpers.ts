import { recurrence } from "../../mod.ts";

/**
 * The naturals, each from the one before. `calls` lists the indexes that the
 * rule was called for, and `costOf` counts those of one read. `change` may
 * replace a value, or throw.
 */
export function watched(options, change = (value) => value) {
  const calls = [];
  const m = recurrence((n, self) => {
    calls.push(n);
    return change(self.at(n - 1) + 1, self);
  }, { prefix: [0], history: 1, checkpoint: 10, ...options });
  function costOf(read) {
    const before = calls.length;
    read();
    return calls.length - before;
  }
  return { m, calls, costOf };
}

/** The known indexes whose values are in memory. */
export function inMemory(m) {
  return Array.from({ length: m.evaluated }, (_, i) => i)
    .filter((i) => m.recall(i) !== undefined);
}
