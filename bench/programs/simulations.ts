// Numeric sequences that come from a state. Each is written as a simulation, as a
// recurrence, and as the loop that a user would write instead. A loop keeps its state
// in plain variables, and saves a keyframe of that state at every 32,768th step.

import type { SimulationOptions, TypedArray } from "../../mod.ts";
import * as long from "./long.ts";

type Numbers = TypedArray<number> & { [index: number]: number };

export interface Simulation<S, T> {
  fill(block: Numbers, state: S): void;
  options: SimulationOptions<S, Numbers>;
  /** Term `last`, by hand. */
  far(last: number, keyframes: unknown[]): number;
  /** The greatest term as far as `last`, by hand. */
  greatest(last: number, keyframes: unknown[]): number;
  /** For a generator: term `last`, by the tightest loop that only moves the state. */
  jump?(last: number, keyframes: unknown[]): number;
  recurrence: Pick<long.Long<T>, "rule" | "options"> & {
    termOf(value: T): number;
  };
}

const blockSize = 32_768;
const { imul } = Math;

type Words = { a: number; b: number; c: number; d: number };

// The generators keep a word signed for as long as they can, which is faster on Bun.

function scramble(word: number): number {
  const product = imul(word, 5);
  return imul(product << 7 | product >>> 25, 9);
}

export const xoshiro: Simulation<Words, Words> = {
  fill(block, state) {
    let { a, b, c, d } = state;
    for (let i = 0; i < block.length; i++) {
      block[i] = scramble(b);
      const shifted = b << 9;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
      d = d << 11 | d >>> 21;
    }
    state.a = a, state.b = b, state.c = c, state.d = d;
  },
  options: { state: { a: 1, b: 2, c: 3, d: 4 }, blockSize, type: Uint32Array },
  far(last, keyframes) {
    let a = 1, b = 2, c = 3, d = 4, term = scramble(b);
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b, c, d);
      const shifted = b << 9;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
      d = d << 11 | d >>> 21;
      term = scramble(b);
    }
    return term >>> 0;
  },
  greatest(last, keyframes) {
    let a = 1, b = 2, c = 3, d = 4, greatest = scramble(b) >>> 0;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b, c, d);
      const shifted = b << 9;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
      d = d << 11 | d >>> 21;
      const term = scramble(b) >>> 0;
      if (term > greatest) greatest = term;
    }
    return greatest;
  },
  jump(last, keyframes) {
    let a = 1, b = 2, c = 3, d = 4;
    for (let left = last; left > 0; left -= 32_768) {
      keyframes.push(a, b, c, d);
      for (let i = Math.min(left, 32_768); i > 0; i--) {
        const shifted = b << 9;
        c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
        d = d << 11 | d >>> 21;
      }
    }
    return scramble(b) >>> 0;
  },
  recurrence: {
    rule(n, states) {
      let { a, b, c, d } = states.at(n - 1);
      const shifted = b << 9;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
      return { a, b, c, d: d << 11 | d >>> 21 };
    },
    options: { prefix: [{ a: 1, b: 2, c: 3, d: 4 }], history: 1 },
    termOf: ({ b }) => scramble(b) >>> 0,
  },
};

type Point = { x: number; y: number; z: number };

/** The terms are the values of x. */
export const lorenz: Simulation<Point, Point> = {
  fill(block, state) {
    let x = +state.x, y = +state.y, z = +state.z;
    for (let i = 0; i < block.length; i++) {
      block[i] = x;
      const dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 / 3 * z;
      x += 0.005 * dx, y += 0.005 * dy, z += 0.005 * dz;
    }
    state.x = x, state.y = y, state.z = z;
  },
  options: { state: { x: 1, y: 1, z: 1 }, blockSize },
  far(last, keyframes) {
    let x = 1, y = 1, z = 1;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(x, y, z);
      const dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 / 3 * z;
      x += 0.005 * dx, y += 0.005 * dy, z += 0.005 * dz;
    }
    return x;
  },
  greatest(last, keyframes) {
    let x = 1, y = 1, z = 1, greatest = x;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(x, y, z);
      const dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 / 3 * z;
      x += 0.005 * dx, y += 0.005 * dy, z += 0.005 * dz;
      if (x > greatest) greatest = x;
    }
    return greatest;
  },
  recurrence: {
    rule(n, points) {
      const { x, y, z } = points.at(n - 1);
      const dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 / 3 * z;
      return { x: x + 0.005 * dx, y: y + 0.005 * dy, z: z + 0.005 * dz };
    },
    options: { prefix: [{ x: 1, y: 1, z: 1 }], history: 1 },
    termOf: ({ x }) => x,
  },
};

/** The same system, with no plus before each field. Its floats start as integers. */
export const lorenzWithoutPlus: typeof lorenz = {
  ...lorenz,
  fill(block, state) {
    let { x, y, z } = state;
    for (let i = 0; i < block.length; i++) {
      block[i] = x;
      const dx = 10 * (y - x), dy = x * (28 - z) - y, dz = x * y - 8 / 3 * z;
      x += 0.005 * dx, y += 0.005 * dy, z += 0.005 * dz;
    }
    state.x = x, state.y = y, state.z = z;
  },
};

export const fibonacci: Simulation<{ a: number; b: number }, number> = {
  fill(block, state) {
    let { a, b } = state;
    for (let i = 0; i < block.length; i++) {
      block[i] = a;
      const next = (b + a) % 1_000_000_007;
      a = b, b = next;
    }
    state.a = a, state.b = b;
  },
  options: { state: { a: 0, b: 1 }, blockSize, type: Int32Array },
  far(last, keyframes) {
    let a = 0, b = 1;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = (b + a) % 1_000_000_007;
      a = b, b = next;
    }
    return a;
  },
  greatest(last, keyframes) {
    let a = 0, b = 1, greatest = a;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = (b + a) % 1_000_000_007;
      a = b, b = next;
      if (a > greatest) greatest = a;
    }
    return greatest;
  },
  recurrence: { ...long.fibonacci, termOf: Number },
};

/** This is the cheapest step here, and its values are the widest. */
export const oscillator: Simulation<{ a: number; b: number }, number> = {
  fill(block, state) {
    let a = +state.a, b = +state.b;
    for (let i = 0; i < block.length; i++) {
      block[i] = a;
      const next = 1.9999 * b - a;
      a = b, b = next;
    }
    state.a = a, state.b = b;
  },
  options: { state: { a: 0, b: 0.01 }, blockSize },
  // Without each plus, V8 makes an object of `a` at each step.
  far(last, keyframes) {
    let a = 0, b = 0.01;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = 1.9999 * b - a;
      a = +b, b = next;
    }
    return a;
  },
  greatest(last, keyframes) {
    let a = 0, b = 0.01, greatest = a;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = 1.9999 * b - a;
      a = +b, b = next;
      if (a > greatest) greatest = a;
    }
    return greatest;
  },
  recurrence: { ...long.oscillator, termOf: Number },
};

type Filter = { seed: number; low: number; band: number };

/** Random noise through a resonant filter, as 32-bit samples of sound. */
export const noise: Simulation<Filter, Filter> = {
  fill(block, state) {
    let seed = state.seed, low = +state.low, band = +state.band;
    for (let i = 0; i < block.length; i++) {
      block[i] = low;
      seed = imul(seed, 1_664_525) + 1_013_904_223 | 0;
      low += 0.1 * band;
      band += 0.1 * (seed / 2 ** 31 - low - 0.5 * band);
    }
    state.seed = seed, state.low = low, state.band = band;
  },
  options: {
    state: { seed: 1, low: 0, band: 0 },
    blockSize,
    type: Float32Array,
  },
  far(last, keyframes) {
    let seed = 1, low = 0, band = 0;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(seed, low, band);
      seed = imul(seed, 1_664_525) + 1_013_904_223 | 0;
      low += 0.1 * band;
      band += 0.1 * (seed / 2 ** 31 - low - 0.5 * band);
    }
    return Math.fround(low);
  },
  greatest(last, keyframes) {
    let seed = 1, low = 0, band = 0, greatest = low;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(seed, low, band);
      seed = imul(seed, 1_664_525) + 1_013_904_223 | 0;
      low += 0.1 * band;
      band += 0.1 * (seed / 2 ** 31 - low - 0.5 * band);
      if (low > greatest) greatest = low;
    }
    return Math.fround(greatest);
  },
  recurrence: {
    rule(n, filters) {
      let { seed, low, band } = filters.at(n - 1);
      seed = imul(seed, 1_664_525) + 1_013_904_223 | 0;
      low += 0.1 * band;
      band += 0.1 * (seed / 2 ** 31 - low - 0.5 * band);
      return { seed, low, band };
    },
    options: { prefix: [{ seed: 1, low: 0, band: 0 }], history: 1 },
    termOf: ({ low }) => Math.fround(low),
  },
};

const SEEDS = new Int32Array(624);
for (let i = 0, word = 5489; i < 624; i++) {
  SEEDS[i] = word;
  word = imul(word ^ word >>> 30, 1_812_433_253) + i + 1;
}

function twist(oldest: number, next: number, far: number): number {
  const joined = oldest & 0x80000000 | next & 0x7fffffff;
  return far ^ joined >>> 1 ^ -(joined & 1) & 0x9908b0df;
}

function temper(word: number): number {
  word ^= word >>> 11;
  word ^= word << 7 & 0x9d2c5680;
  word ^= word << 15 & 0xefc60000;
  return word ^ word >>> 18;
}

/** The Mersenne Twister, whose state is an array. The seeds count as terms. */
export const twister: Simulation<{ words: Int32Array; at: number }, number> = {
  fill(block, state) {
    const { words } = state;
    let { at } = state;
    for (let i = 0; i < block.length; i++) {
      const next = at === 623 ? 0 : at + 1;
      const far = at < 227 ? at + 397 : at - 227;
      block[i] = temper(words[at]);
      words[at] = twist(words[at], words[next], words[far]);
      at = next;
    }
    state.at = at;
  },
  options: { state: { words: SEEDS, at: 0 }, blockSize, type: Uint32Array },
  far(last, keyframes) {
    const words = SEEDS.slice();
    let at = 0, term = temper(words[at]);
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(words.slice(), at);
      const next = at === 623 ? 0 : at + 1;
      const far = at < 227 ? at + 397 : at - 227;
      words[at] = twist(words[at], words[next], words[far]);
      at = next;
      term = temper(words[at]);
    }
    return term >>> 0;
  },
  greatest(last, keyframes) {
    const words = SEEDS.slice();
    let at = 0, greatest = temper(words[at]) >>> 0;
    for (let n = 0; n < last; n++) {
      if (n % 32_768 === 0) keyframes.push(words.slice(), at);
      const next = at === 623 ? 0 : at + 1;
      const far = at < 227 ? at + 397 : at - 227;
      words[at] = twist(words[at], words[next], words[far]);
      at = next;
      const term = temper(words[at]) >>> 0;
      if (term > greatest) greatest = term;
    }
    return greatest;
  },
  jump(last, keyframes) {
    const words = SEEDS.slice();
    let at = 0;
    for (let left = last; left > 0; left -= 32_768) {
      keyframes.push(words.slice(), at);
      for (let i = Math.min(left, 32_768); i > 0; i--) {
        const next = at === 623 ? 0 : at + 1;
        const far = at < 227 ? at + 397 : at - 227;
        words[at] = twist(words[at], words[next], words[far]);
        at = next;
      }
    }
    return temper(words[at]) >>> 0;
  },
  recurrence: {
    rule: (n, x) => twist(x.at(n - 624), x.at(n - 623), x.at(n - 227)),
    options: { prefix: SEEDS, history: 624 },
    termOf: (word) => temper(word) >>> 0,
  },
};
