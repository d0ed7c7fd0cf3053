// The sequences whose snapshots are in version_1/ and version_2/. Users have such
// files, so neither those nor these rules may ever change.

import { ODD_PRIMITIVES } from "./helpers.ts";

const sum = (n, self) => (self.at(n - 1) + self.at(n - 2) + n) % 1009;
const floats = [NaN, -0, Infinity, -Infinity, 0.1];

/** Each is `[rule, options, evaluated]`. */
export const SAMPLES = {
  no_history: [sum, { prefix: [0, 1] }, 12],
  history: [sum, { prefix: [0, 1], history: 2 }, 1000],
  checkpoint: [sum, { prefix: [0, 1], history: 2, checkpoint: 8 }, 45],
  oldest: [sum, {
    prefix: [3, 4, 5],
    oldest: 2 ** 40 + 4,
    history: 2,
    checkpoint: 8,
  }, 2 ** 40 + 32],
  odd_primitives: [(n) => ODD_PRIMITIVES[n % 21], {}, 21],
  floats: [(n) => floats[n % 5], {
    type: Float32Array,
    history: 0,
    checkpoint: 7,
  }, 40],
  bigints: [(n, self) => self.at(n - 1) * -3n % 10n ** 18n, {
    type: BigInt64Array,
    prefix: [1n],
    history: 3,
  }, 60],
  objects: [(n) => n % 2 ? { n } : [n], { history: 5, checkpoint: 4 }, 10],
};

class Point {
  constructor(x) {
    this.x = x;
  }
}

/** Only version 1 opens these, which JSON has changed. Each value has `x`. */
export const CHANGED_BY_JSON = {
  instances: [(n, self) => new Point(self.at(n - 1).x + n), {
    prefix: [new Point(0)],
    history: 1,
    checkpoint: 4,
  }, 14],
  harmless: [
    (n, self) => {
      const { x, born } = self.at(n - 1);
      return {
        x: x + n,
        born,
        at: new Date(n),
        low: Infinity,
        note: undefined,
      };
    },
    { prefix: [{ x: 0, born: new Date(0) }], history: 1, checkpoint: 4 },
    14,
  ],
};

function state(n, self) {
  const before = self.at(n - 1);
  const value = {
    before,
    table: before.table,
    odd: [NaN, -0, undefined, -(255n ** BigInt(n)), "~", null, true],
    sparse: Object.assign([], { [n]: n }),
    words: Object.assign(Object.create(null), { ["__proto__"]: n }),
    floats: Float64Array.of(n / 3, -Infinity),
    seen: new Set([n, new Date(n)]),
  };
  value.owners = new Map([[value, before]]);
  return value;
}

/** Only version 2 has these. A fourth member is where the snapshot is cut. */
export const NEWER_SAMPLES = {
  states: [state, {
    prefix: [{ table: Int16Array.of(1, -2, 300) }],
    history: 1,
    checkpoint: 2,
  }, 5],
  cut_prefix: [sum, { prefix: [0, 1, 500, 600] }, 9, 3],
};

function spring(block, state) {
  for (let i = 0; i < block.length; i++) {
    state.x += 0.1 * (state.v -= 0.1 * state.x);
    block[i] = ++state.n % 9 ? state.x : floats[state.n % 5];
  }
}

function mixer(block, { words, seen, big }) {
  for (let i = 0; i < block.length; i++) {
    big[0] = BigInt.asIntN(64, big[0] * 6364136223846793005n + 1n);
    seen.set(Number(big[0] & 3n), { word: words[Number(big[0] & 15n)]++ });
    block[i] = big[0] + BigInt(words[0] + seen.size);
  }
}

/** Each is `[fill, options, evaluated]`. */
export const SIMULATIONS = {
  simulation: [spring, { state: { x: 1, v: 0, n: 0 }, blockSize: 70 }, 280],
  simulation_nested: [mixer, {
    state: { words: new Uint16Array(20), seen: new Map(), big: [1n] },
    blockSize: 3,
    type: BigInt64Array,
  }, 9],
};
