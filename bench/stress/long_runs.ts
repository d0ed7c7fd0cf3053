// Very long runs. Each throws if a value is wrong.

import { deepStrictEqual, throws } from "node:assert";
import { AsyncReiterator, memo, Reiterator } from "../../mod.ts";

function* halves(): Generator<number> {
  for (let i = 0;; i++) yield i + 0.5;
}

/** Endless bytes, each its index modulo 251, in one reused block. */
function* bytes(): Generator<Uint8Array> {
  const block = new Uint8Array(251 * 256).map((_, i) => i % 251);
  while (true) yield block;
}

function walk(count: number): void {
  const values = new Reiterator(halves(), { history: 1000 });
  for (let i = 0; i < count; i++) {
    if (values.next().value !== i + 0.5) throw new Error(`Wrong at ${i}`);
  }
  deepStrictEqual(values.peek(-1000), count - 999.5);
}

function checkBytes(
  values: Reiterator<number, Uint8Array>,
  at: number[],
): void {
  const expected = Uint8Array.from(at, (index) => index % 251);
  deepStrictEqual(Uint8Array.from(at, (index) => values.at(index)!), expected);
  deepStrictEqual(values.gather(at), expected);
}

function cacheBytes(count: number): void {
  const options = { type: Uint8Array, limit: Infinity };
  const values = Reiterator.fromChunks(bytes(), options);
  checkBytes(values, [count - 1, 0]);
  for (let state = 1, round = 0; round < 100; round++) {
    const next = () => (state = state * 48_271 % 2_147_483_647) / 2 ** 31;
    const random = () => Math.floor(next() * count);
    checkBytes(values, Array.from({ length: 1000 }, random));
  }
}

async function streamBytes(count: number): Promise<void> {
  const options = { type: Uint8Array, history: 0 };
  let seen = 0;
  for await (
    const piece of AsyncReiterator.fromChunks(bytes(), options).stream()
  ) {
    for (let i = 0; i < piece.length; i++) {
      if (piece[i] !== seen++ % 251) throw new Error(`Wrong at ${seen - 1}`);
    }
    if (seen >= count) break;
  }
}

/** Streams the part before a delimiter, as the guide teaches. */
async function streamPart(count: number): Promise<void> {
  // Its first values are in every block, so that partial matches cross each `end`.
  const delimiter = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 255);
  function* upload(): Generator<Uint8Array> {
    const [block] = bytes();
    for (let left = count; left > 0; left -= block.length) {
      yield block.subarray(0, left);
    }
    yield delimiter;
  }
  const options = { type: Uint8Array, history: 0 };
  const values = AsyncReiterator.fromChunks(upload(), options);
  let seen = 0;
  for (let found = -1; found < 0 && await values.has(values.index);) {
    const end = values.index + 16_384;
    found = await values.indexOf(delimiter, values.index, end);
    const piece = await values.read((found < 0 ? end : found) - values.index);
    for (let i = 0; i < piece.length; i++) {
      if (piece[i] !== seen++ % 251) throw new Error(`Wrong at ${seen - 1}`);
    }
  }
  deepStrictEqual([seen, await values.read(Infinity)], [count, delimiter]);
}

/** The two branches take turns to lead by a thousand values. */
function walkBranches(count: number): void {
  const branches = new Reiterator(halves(), { history: 0 }).tee();
  for (let start = 0; start < count; start += 1000) {
    for (const branch of branches.reverse()) {
      for (let i = start; i < start + 1000; i++) {
        if (branch.next().value !== i + 0.5) throw new Error(`Wrong at ${i}`);
      }
    }
  }
}

/** Each turn splits the cursor, looks at one branch, and goes on with the other. */
function splitAgain(count: number): void {
  let values = new Reiterator(halves(), { history: 0 });
  for (let i = 0, side; i < count; i++) {
    [values, side] = values.tee();
    if (side.next().value !== i + 0.5) throw new Error(`Wrong at ${i}`);
    side.close();
    values.next();
  }
}

/**
 * Reads statements of up to 10,000 tokens, as a parser that backtracks does: it
 * tries each one under two nested marks, rewinds, and then takes it.
 */
function parse(count: number): void {
  const tokens = new Reiterator(halves(), { history: 0 });
  function take(length: number): void {
    for (let i = tokens.index, end = i + length; i < end; i++) {
      if (tokens.next().value !== i + 0.5) throw new Error(`Wrong at ${i}`);
    }
  }
  function attempt(read: () => void): void {
    using mark = tokens.mark();
    read();
    tokens.index = mark.index;
  }
  for (let n = 0; tokens.index < count; n++) {
    const half = n % 100 ? 1 + n % 7 : 5000;
    attempt(() => {
      take(half);
      attempt(() => take(half));
    });
    take(2 * half);
  }
}

/** Fibonacci numbers modulo a prime, checked against two variables in a loop. */
function recur(count: number, checkpoint?: number): void {
  const fib = memo((n, f) => (f.at(n - 1) + f.at(n - 2)) % 1_000_003, {
    prefix: [0, 1],
    history: 2,
    checkpoint,
  });
  let term = 0;
  for (let n = 0, next = 1; n < count; n++) {
    const sum = (term + next) % 1_000_003;
    term = next;
    next = sum;
  }
  const oldest = checkpoint ? 0 : count - 2;
  deepStrictEqual([fib.at(count), fib.oldest], [term, oldest]);
}

/** Runs whose memory must not grow from one power of ten to a higher one. */
export const FLAT: [string, (count: number) => unknown, number[]][] = [
  ["values through history: 1000", walk, [7, 9]],
  ["terms of a recurrence with history: 2", recur, [7, 9]],
  ["bytes through stream()", streamBytes, [8, 9]],
  ["bytes of a part, through indexOf with an end", streamPart, [7, 9]],
  ["values through two branches of tee()", walkBranches, [7, 8]],
  ["tokens of a parser that marks and rewinds", parse, [7, 8]],
  ["turns of a loop that calls tee()", splitAgain, [6, 7]],
];

export const CASES: Record<string, () => unknown> = {
  "an idle process": () => {},
  "a skip past index 2^32"() {
    const values = new Reiterator(halves(), { history: 1000 });
    values.index = 2 ** 32 - 2;
    for (let i = 2 ** 32 - 2; i < 2 ** 32 + 100_000; i++) {
      deepStrictEqual(values.next().value, i + 0.5);
      deepStrictEqual(values.at(i - 999), i - 998.5);
    }
  },
  "10^8 terms with history alone": () => recur(1e8),
  "10^8 terms with checkpoint": () => recur(1e8, 32_768),
  "10^9 bytes cached and read at random": () => cacheBytes(1e9),
  "5 × 10^9 bytes cached and read at random": () => cacheBytes(5e9),
  "at(1e15) on an endless source"() {
    const values = new Reiterator(halves());
    throws(() => values.at(1e15), /RangeError: .* limit is 100000000/);
    deepStrictEqual(values.gather([0, 1e8 - 1]), [0.5, 1e8 - 0.5]);
  },
  ...Object.fromEntries(
    FLAT.flatMap(([name, run, powers]) =>
      powers.map((n) => [`10^${n} ${name}`, () => run(10 ** n)])
    ),
  ),
};
