// Each numeric recurrence with its `type`, against the same without.

import { memo } from "../mod.ts";
import { type Group, OUR_UNTYPED, OURS } from "./group.ts";
import { program, PROGRAMS, type Sizes } from "./programs.ts";
// Two copies of each module, so that the two sides share no rule.
import * as narrowTyped from "./programs/narrow.ts?typed";
import * as narrowUntyped from "./programs/narrow.ts?untyped";
import * as sequencesTyped from "./programs/sequences.ts?typed";
import * as sequencesUntyped from "./programs/sequences.ts?untyped";

const typed = { ...sequencesTyped, ...narrowTyped };
const untyped = { ...sequencesUntyped, ...narrowUntyped };
type Name = keyof typeof typed;

const WITH_TYPE: sequencesTyped.Library = { recurrence: memo, cache: memo };
const WITHOUT: sequencesUntyped.Library = {
  recurrence: (rule, { prefix, history }) => memo(rule, { prefix, history }),
  cache: memo,
};

function both(name: Name, title: string, sizes: Sizes): Group {
  return program(`typed ${name}`, title, sizes, (size) => ({
    [OURS]: () => () => typed[name](WITH_TYPE, size),
    [OUR_UNTYPED]: () => () => untyped[name](WITHOUT, size),
  }));
}

/** One of the whole programs, which has its sizes already. */
function again(name: Name, type: string): Group {
  const { sizes } = PROGRAMS.find((group) => group.name === name)!;
  return both(name, `In \`${type}\``, sizes);
}

// deno-fmt-ignore
export const TYPED: Group[] = [
  again("tables", "Uint16Array"),
  again("pascal", "Uint32Array"),
  again("primes", "Uint32Array"),
  again("partitions", "Int32Array"),
  again("renewal", "Float64Array"),
  again("hofstadter", "Uint32Array"),
  both("bits", "60 million counts of bits, in `Uint8Array`", [[60e6, 109_623_803], [1e6, 1_412_147]]),
  both("signs", "40 million signs, read one at a time, in `Int8Array`", [[40e6, 12_288], [500_000, 1024]]),
  both("coins", "The fewest coins for 1,500 × 20,000 amounts, in `Int16Array`", [[1500, 124_125], [20, 1655]]),
  both("filter", "30 million samples of a filter, in `Float32Array`", [[30e6, -588_569], [500_000, -2_633_121]]),
  both("words", "10 million terms modulo 2^64, in `BigUint64Array`", [[10e6, 1_099_739_276], [100_000, 1_322_270_769]]),
  both("lagged", "60 million terms with `history: 55`, in `Int32Array`", [[60e6, 649_665], [1e6, 855_056]]),
];
