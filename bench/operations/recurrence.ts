// A lagged Fibonacci generator, whose rule looks back 55 terms.

import { memo } from "../../mod.ts";
import { N } from "../data.ts";
import {
  ARRAY_CACHE,
  type Group,
  OUR_FULL_MEMO,
  OURS,
  RING,
} from "../group.ts";
import { ArrayMemo } from "../peers.ts";

const MODULUS = 1_000_003;
const prefix = Array.from({ length: 55 }, (_, i) => i * 7919 + 1);

function byRing(): number {
  const ring = new Int32Array(64);
  ring.set(prefix);
  for (let n = 55; n <= N; n++) {
    ring[n & 63] = (ring[n - 24 & 63] + ring[n - 55 & 63]) % MODULUS;
  }
  return ring[N & 63];
}

// Each side has a rule of its own, so that they share no type feedback there.
export const LOOK_BACK: Group = {
  name: "look back",
  count: N,
  race: () => ({
    expected: byRing(),
    contestants: {
      [OURS]: () => () =>
        memo((n, self) => (self.at(n - 24) + self.at(n - 55)) % MODULUS, {
          prefix,
          history: 55,
        }).at(N)!,
      [OUR_FULL_MEMO]: () => () =>
        memo((n, self) => (self.at(n - 24) + self.at(n - 55)) % MODULUS, {
          prefix,
        }).at(N)!,
      [ARRAY_CACHE]: () => () =>
        new ArrayMemo<number>(
          (n, self) => (self.at(n - 24) + self.at(n - 55)) % MODULUS,
          prefix,
        ).at(N),
      [RING]: () => byRing,
    },
  }),
};
