// Search by value, in a million integers that go up.

import { memo } from "../../mod.ts";
import { BATCH, indexBatches, N, overBatches, sum } from "../data.ts";
import { FLOOR, type Group, OUR_FILL, OURS } from "../group.ts";

function* odds(): Generator<number> {
  for (let odd = 1;; odd += 2) yield odd;
}

function searchByHand(values: Int32Array, target: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = low + high >>> 1;
    if (values[middle] >= target) high = middle;
    else low = middle + 1;
  }
  return low;
}

const BATCHES = 24;

const warm: Group = {
  name: "bisect",
  count: BATCH * BATCHES,
  race() {
    const batches = indexBatches().slice(0, BATCHES);
    return {
      expected: sum(batches.map(sum)),
      contestants: {
        [OURS]() {
          const values = memo(odds());
          values.at(N - 1);
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) total += values.bisect(2 * at[i]);
            return total;
          });
        },
        [FLOOR]() {
          const flat = Int32Array.from({ length: N }, (_, i) => 2 * i + 1);
          return overBatches(batches, (at) => {
            let total = 0;
            for (let i = 0; i < BATCH; i++) {
              total += searchByHand(flat, 2 * at[i]);
            }
            return total;
          });
        },
      },
    };
  },
};

const cold: Group = {
  name: "cold bisect",
  count: N,
  race: () => ({
    expected: N - 1,
    contestants: {
      [OURS]: () => () => memo(odds()).bisect(2 * N - 1),
      [OUR_FILL]: () => () => memo(odds()).at(N - 1)! >> 1,
    },
  }),
};

export const SEARCHES: Group[] = [warm, cold];
