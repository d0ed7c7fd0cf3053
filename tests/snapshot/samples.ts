// The recurrences whose snapshots are in version_1/. Users have such files, so
// neither those nor these rules may ever change.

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
