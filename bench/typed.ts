// Each numeric recurrence with its `type`, against the same without.

import { memo } from "../mod.ts";
import { type Group, OUR_UNTYPED, OURS } from "./group.ts";
import { PROGRAMS } from "./programs.ts";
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

function both(name: Name, title: string, expected: () => number): Group {
  return {
    name: `typed ${name}`,
    title,
    race: () => ({
      expected: expected(),
      contestants: {
        [OURS]: () => () => typed[name](WITH_TYPE),
        [OUR_UNTYPED]: () => () => untyped[name](WITHOUT),
      },
    }),
  };
}

/** One of the whole programs, which has its title and checksum already. */
function again(name: Name, type: string): Group {
  const { title, race } = PROGRAMS.find((group) => group.name === name)!;
  return both(name, `${title}, in \`${type}\``, () => race().expected);
}

// deno-fmt-ignore
export const TYPED: Group[] = [
  again("tables", "Uint16Array"),
  again("pascal", "Uint32Array"),
  again("primes", "Uint32Array"),
  again("partitions", "Int32Array"),
  again("renewal", "Float64Array"),
  again("hofstadter", "Uint32Array"),
  both("bits", "A million counts of bits, in `Uint8Array`", () => 1_412_147),
  both("signs", "500,000 signs, read one at a time, in `Int8Array`", () => 1024),
  both("coins", "The fewest coins for 20 × 20,000 amounts, in `Int16Array`", () => 1655),
  both("filter", "500,000 samples of a filter, in `Float32Array`", () => -2_633_121),
  both("words", "100,000 terms modulo 2^64, in `BigUint64Array`", () => 1_322_270_769),
  both("lagged", "A million terms with `history: 55`, in `Int32Array`", () => 855_056),
];
