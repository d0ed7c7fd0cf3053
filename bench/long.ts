// The first pass over each long recurrence, against a loop with keyframes.

import { memo } from "../mod.ts";
import { BY_HAND, type Group, OURS } from "./group.ts";
import { program, type Sizes } from "./programs.ts";
import * as recurrences from "./programs/long.ts";

// deno-fmt-ignore
const ROWS: [keyof typeof recurrences, string, Sizes][] = [
  ["fibonacci", "50 million Fibonacci numbers modulo a prime", [[50e6, 364_822_946], [1e6, 918_091_266]]],
  ["lagged", "50 million terms of a generator that looks back 55", [[50e6, 48_000], [1e6, 855_056]]],
  ["oscillator", "50 million floats of an oscillator", [[50e6, -944_823_062], [1e6, -345_015_551]]],
  ["logistic", "50 million floats of the logistic map", [[50e6, 467_678_823], [1e6, 490_763_763]]],
  ["tribonacci", "50 million sums of the last three terms", [[50e6, 28_133], [1e6, 56_100]]],
  ["spring", "20 million states of a spring, as objects", [[20e6, 1_425_311_961], [1e6, -1_577_817_990]]],
];

/** Each recurrence with `history` alone, and then with `checkpoint`. */
function groupsOf(kind: "long" | "long typed"): Group[] {
  return ROWS.flatMap(([name, title, sizes]) => {
    const long = recurrences[name] as recurrences.Long<unknown>;
    const { rule, options, byHand, checksum } = long;
    const type = kind === "long" ? undefined : long.type;
    if (kind === "long typed" && !type) return [];
    const group = (name: string, title: string, checkpoint?: number) =>
      program(`${kind} ${name}`, title, sizes, (last) => ({
        [OURS]: () => () =>
          checksum(memo(rule, { ...options, type, checkpoint }).at(last)),
        [BY_HAND]: () => () => checksum(byHand(last, [])),
      }));
    return [
      group(name, type ? `In \`${type.name}\`` : title),
      group(`${name} checkpoint`, "With `checkpoint`", 32_768),
    ];
  });
}

export const LONG: Group[] = groupsOf("long");
export const LONG_TYPED: Group[] = groupsOf("long typed");
