import { simulation } from "../../mod.ts";

/** Writes the naturals. */
export function count(block, state) {
  for (let i = 0; i < block.length; i++) block[i] = state.n++;
}

/**
 * The naturals, in blocks of ten. `calls` lists where each block that was computed
 * starts. `also` runs after each, with the arguments of `fill`, and gives its result.
 */
export function watched(options, also = () => {}) {
  const calls = [];
  const m = simulation((block, state, start) => {
    calls.push(start);
    count(block, state);
    return also(block, state, start);
  }, { state: { n: 0 }, blockSize: 10, ...options });
  return { m, calls };
}

/** The snapshot of the first `end` naturals. */
export function snapshotAt(end, options, also) {
  const { m } = watched(options, also);
  m.has(end);
  return m.snapshot(end);
}
