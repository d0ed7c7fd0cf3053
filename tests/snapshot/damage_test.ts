// A snapshot comes from outside, so it may be anything.

import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { test } from "../helpers.ts";
import { assertAgrees, property } from "../model/property.ts";
import { throughJson } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

function snapshotOf(name) {
  const [rule, options, end] = SAMPLES[name];
  const m = memo(rule, options);
  m.at(end - 1);
  return throughJson(m.snapshot());
}

/** Resumes with no limit, so that only the checks of a snapshot stop a huge one. */
function resumeAs(name, resume, calls = []) {
  const [rule, options] = SAMPLES[name];
  const counting = (n, self) => (calls.push(n), rule(n, self));
  return memo(counting, { ...options, limit: Infinity, resume });
}

test("what is no snapshot is refused, with the way to one", () => {
  const text = JSON.stringify(snapshotOf("history"));
  for (
    const [value, words] of [
      [text, "If this is its JSON text, parse it"],
      [new TextEncoder().encode(text), "decode and parse them"],
      [Promise.resolve(), "so await it"],
      [[0, 1], "use prefix"],
      ...[{}, memo(Number), 0, false, ""].map((
        x,
      ) => [x, "what snapshot() gave"]),
    ]
  ) {
    assertThrows(() => resumeAs("history", value), TypeError, words);
  }
});

test("each damage to a snapshot is named", () => {
  for (
    const [name, change, Class, words] of [
      [
        "history",
        { version: 2 },
        RangeError,
        "is 2, and only version 1 is known, so use a later",
      ],
      ["history", { version: "1" }, TypeError, 'its version is "1"'],
      [
        "history",
        { history: undefined },
        TypeError,
        "its history is undefined",
      ],
      ["history", { evaluated: "1000" }, TypeError, 'its evaluated is "1000"'],
      [
        "history",
        { evaluated: 2000 },
        RangeError,
        "prefixEnd is 1000, and should be 2000",
      ],
      [
        "history",
        { evaluated: 2 ** 54, prefixEnd: 2 ** 54 },
        RangeError,
        "its evaluated is",
      ],
      [
        "history",
        { evaluated: 999.5, prefixEnd: 999.5 },
        RangeError,
        "is 999.5",
      ],
      ["oldest", { prefixEnd: 7 }, RangeError, "its prefixEnd is 7"],
      ["history", { oldest: 1001 }, RangeError, "an integer from 0 to 1000"],
      [
        "history",
        { prefix: [["number", [1]]] },
        RangeError,
        "values are missing: its prefix list has 1, and should have 2",
      ],
      ["history", { newest: [["number", [1]]] }, RangeError, "too many values"],
      [
        "history",
        { prefix: [1, 2] },
        TypeError,
        "1 in place of [kind, values]",
      ],
      [
        "history",
        { prefix: [["number", [1, null]]] },
        TypeError,
        'damaged: value 1 of its prefix list was of the kind "number", and came back as null',
      ],
      ["history", { prefix: [["number", [1, "2"]]] }, TypeError, 'back as "2"'],
      [
        "history",
        { prefix: [["bigint", ["1", " "]]] },
        TypeError,
        'back as " "',
      ],
      [
        "history",
        { prefix: [["bigint", ["1", "1.5"]]] },
        TypeError,
        'back as "1.5"',
      ],
      [
        "history",
        { prefix: [["undefined", [null, 0]]] },
        TypeError,
        "back as 0",
      ],
      [
        "history",
        { prefix: [["string", ["", {}]]] },
        TypeError,
        "back as [object Object]",
      ],
      [
        "no_history",
        { oldest: 2, prefix: [["null", Array(10).fill(null)]] },
        RangeError,
        "its oldest is 2, and should be 0",
      ],
      [
        "checkpoint",
        { saved: undefined },
        TypeError,
        "its saved list is undefined",
      ],
      [
        "checkpoint",
        { prefix: [["number", [0]]] },
        RangeError,
        "values are missing",
      ],
      [
        "floats",
        { saved: [["number", [0, 0, 0, 0, 1e39]]] },
        RangeError,
        "1e+39, which does not fit Float32Array",
      ],
    ]
  ) {
    assertThrows(
      () => resumeAs(name, { ...snapshotOf(name), ...change }),
      Class,
      words,
    );
  }
});

test("counts that agree with each other still allocate nothing", () => {
  const claiming = (count, prefix) => {
    const claim = { evaluated: count, prefixEnd: count, prefix };
    return () =>
      resumeAs("no_history", { ...snapshotOf("no_history"), ...claim });
  };
  for (const count of [1e8, 2 ** 32 - 1]) {
    for (const kind of ["number", "undefined"]) {
      assertThrows(
        claiming(count, [[kind, new Array(count)]]),
        TypeError,
        "a gap",
      );
    }
  }
  const repeated = Array(20_000).fill(["number", Array(10_000).fill(0)]);
  assertThrows(claiming(2e8, repeated), RangeError, "100000000 at most");
});

/** Each place in a snapshot, as its holder and its key, but none inside a value. */
function placesIn(holder, depth = 0) {
  if (typeof holder !== "object" || !holder || depth > 3) return [];
  return Object.keys(holder).flatMap((key) => [
    { holder, key, isValue: depth === 3 },
    ...placesIn(holder[key], depth + 1),
  ]);
}

const HUGE = [1e9, 2 ** 32 - 1];

function resize(holder, key, by) {
  const old = holder[key];
  if (Array.isArray(old)) {
    old.length = Math.min(Math.max(old.length + by, 0), HUGE[1]);
  } else if (typeof old === "string" && by < 0) holder[key] = old.slice(0, by);
  else if (["number", "string"].includes(typeof old)) holder[key] += by;
}

/** Closing a gap in a huge array would take this test seconds. */
const isList = (holder) => Array.isArray(holder) && holder.length < 99;

const DAMAGES = {
  remove: (holder, key) =>
    isList(holder) ? holder.splice(key, 1) : delete holder[key],
  shorten: (holder, key, by) => resize(holder, key, -by),
  enlarge: resize,
  repeat: (holder, key) => isList(holder) && holder.push(holder[key]),
  retype: (holder, key, _, other) => holder[key] = other,
};

const DAMAGE = fc.record({
  name: fc.constantFrom(...Object.keys(DAMAGES)),
  // Most places are values, so half of the picks are among the fields alone.
  isField: fc.boolean(),
  place: fc.nat(),
  by: fc.constantFrom(1, 2, 8, ...HUGE, 2 ** 53, Infinity),
  other: fc.oneof(
    fc.constantFrom(null, undefined, NaN, -1, 0.5, 1n, "1", "number", Symbol()),
    fc.anything({ maxDepth: 2, withTypedArray: true, withNullPrototype: true }),
  ),
});

property(
  "a damaged snapshot is refused by its cause, or gives a Memo that works",
  3000,
  fc.constantFrom(...Object.keys(SAMPLES)),
  fc.array(DAMAGE, { minLength: 1, maxLength: 3 }),
  (sample, damages) => {
    const resume = snapshotOf(sample);
    const all = placesIn(resume);
    let hasOwnValues = damages.length === 1;
    for (const { name, isField, place, by, other } of damages) {
      const places = all.filter(({ holder }) => !isField || holder === resume);
      const { holder, key, isValue } = places[place % places.length];
      // The copy keeps a later damage from changing what the generator made.
      const copy = Array.isArray(other) ? [...other] : other;
      DAMAGES[name](holder, key, by, copy);
      // Another value of the same kind cannot be told from the right one.
      hasOwnValues &&= !isValue && (name !== "retype" || holder === resume);
    }

    const calls = [];
    let m;
    try {
      m = resumeAs(sample, resume, calls);
    } catch (error) {
      assert([TypeError, RangeError].includes(error.constructor));
      const opening = /^Cannot (resume from this snapshot|use .* as resume)/;
      return assert(opening.test(error.message) && !calls.length, error.stack);
    }
    assertEquals([m.evaluated, calls], [resume.evaluated + 0, []]);
    assertEquals(m.snapshot().evaluated, m.evaluated);
    if (!hasOwnValues) return;
    const range = [m.oldest, m.evaluated + 20];
    const whole = resumeAs(sample, snapshotOf(sample));
    assertAgrees(m.slice(...range), whole.slice(...range), "The terms");
  },
);
