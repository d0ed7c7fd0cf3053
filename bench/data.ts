// Seeded sources and indexes.

export const N = 1_000_000;

/**
 * How many reads one call of a timed loop makes. V8 would compile one long loop
 * while it runs, and that boxes the sum for some contestants but not others.
 */
export const BATCH = 4096;
export const BATCHES = 244;

export function step(state: number): number {
  return Math.imul(state, 1664525) + 1013904223 | 0;
}

/** Multiples of 2^-24 in [0, 1), so that a sum is exact in any order. */
export function* floats(count: number, state = 1): Generator<number> {
  for (let i = 0; i < count; i++) {
    state = step(state);
    yield (state >>> 8) / 2 ** 24;
  }
}

export async function* asyncFloats(count: number): AsyncGenerator<number> {
  let state = 1;
  for (let i = 0; i < count; i++) {
    state = step(state);
    yield (state >>> 8) / 2 ** 24;
  }
}

/** Integers that need all of 32 bits. */
export function* integers(count: number, state = 1): Generator<number> {
  for (let i = 0; i < count; i++) yield state = step(state);
}

/** Different random indexes in each batch, so that no CPU cache learns them. */
export function indexBatches(): Int32Array[] {
  return Array.from(
    { length: BATCHES },
    (_, batch) => Int32Array.from(floats(BATCH, batch + 2), (x) => x * N),
  );
}

/** The bytes in blocks of 64 kB. With `times`, a long input is quick to make. */
export function inBlocks(bytes: Uint8Array, times = 1): Uint8Array[] {
  const blocks = Array.from(
    { length: Math.ceil(bytes.length / 65_536) },
    (_, i) => bytes.slice(i * 65_536, (i + 1) * 65_536),
  );
  return Array.from({ length: times }, () => blocks).flat();
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Adds up `work` over the batches. */
export function overBatches<B>(
  batches: B[],
  work: (batch: B) => number,
): () => number {
  return () => sum(batches.map(work));
}

/** The checksum of reading `flat` at every index of every batch. */
export function sumAt(flat: ArrayLike<number>, batches: Int32Array[]): number {
  return sum(batches.map((at) => at.reduce((total, i) => total + flat[i], 0)));
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(ratios: number[]): number {
  return ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
}
