// Long recurrences, each as a rule and as the loop that a user would write
// instead. A loop keeps its state in plain variables, and saves a keyframe of
// that state at every 32,768th step.

import type {
  MemoOptions,
  Recurrence,
  TypedArrayConstructor,
} from "../../mod.ts";

export interface Long<T> {
  rule: Recurrence<T, unknown>;
  options: MemoOptions<T, unknown>;
  /** The typed array that its values fit, if they are numbers. */
  type?: TypedArrayConstructor<unknown>;
  /** Term `last`. */
  byHand(last: number, keyframes: unknown[]): T;
  checksum(term: T): number;
}

const digits = (x: number): number => Math.round(x * 1e9);

export const fibonacci: Long<number> = {
  rule: (n, x) => (x.at(n - 1) + x.at(n - 2)) % 1_000_000_007,
  options: { prefix: [0, 1], history: 2 },
  type: Int32Array,
  byHand(last, keyframes) {
    let a = 0, b = 1;
    for (let n = 2; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = (b + a) % 1_000_000_007;
      a = b;
      b = next;
    }
    return b;
  },
  checksum: Number,
};

const SEEDS = Array.from({ length: 55 }, (_, i) => i * 7919 + 1);

export const lagged: Long<number> = {
  rule: (n, x) => (x.at(n - 24) + x.at(n - 55)) % 1_000_003,
  options: { prefix: SEEDS, history: 55 },
  type: Int32Array,
  byHand(last, keyframes) {
    const ring = new Int32Array(64);
    ring.set(SEEDS);
    for (let n = 55; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push(ring.slice());
      ring[n & 63] = (ring[n - 24 & 63] + ring[n - 55 & 63]) % 1_000_003;
    }
    return ring[last & 63];
  },
  checksum: Number,
};

export const oscillator: Long<number> = {
  rule: (n, x) => 1.9999 * x.at(n - 1) - x.at(n - 2),
  options: { prefix: [0, 0.01], history: 2 },
  type: Float64Array,
  byHand(last, keyframes) {
    let a = 0, b = 0.01;
    for (let n = 2; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b);
      const next = 1.9999 * b - a;
      a = b;
      b = next;
    }
    return b;
  },
  checksum: digits,
};

export const logistic: Long<number> = {
  rule(n, x) {
    const before = x.at(n - 1);
    return 3.9 * before * (1 - before);
  },
  options: { prefix: [0.2], history: 1 },
  type: Float64Array,
  byHand(last, keyframes) {
    let x = 0.2;
    for (let n = 1; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push(x);
      x = 3.9 * x * (1 - x);
    }
    return x;
  },
  checksum: digits,
};

export const tribonacci: Long<number> = {
  rule: (n, x) => (x.at(n - 1) + x.at(n - 2) + x.at(n - 3)) % 65_521,
  options: { prefix: [0, 0, 1], history: 3 },
  type: Uint16Array,
  byHand(last, keyframes) {
    let a = 0, b = 0, c = 1;
    for (let n = 3; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push(a, b, c);
      const next = (c + b + a) % 65_521;
      a = b;
      b = c;
      c = next;
    }
    return c;
  },
  checksum: Number,
};

export const spring: Long<{ place: number; speed: number }> = {
  rule(n, states) {
    const before = states.at(n - 1);
    const speed = before.speed - 0.01 * before.place;
    return { place: before.place + 0.01 * speed, speed };
  },
  options: { prefix: [{ place: 1.5, speed: 0.5 }], history: 1 },
  byHand(last, keyframes) {
    let place = 1.5, speed = 0.5;
    for (let n = 1; n <= last; n++) {
      if (n % 32_768 === 0) keyframes.push({ place, speed });
      speed -= 0.01 * place;
      place += 0.01 * speed;
    }
    return { place, speed };
  },
  checksum: ({ place }) => digits(place),
};
