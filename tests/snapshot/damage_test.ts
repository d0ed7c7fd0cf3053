// A snapshot comes from outside, so it may be anything.

import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { memo } from "../../mod.ts";
import { test } from "../helpers.ts";
import { assertAgrees, property } from "../model/property.ts";
import { resealed, storedAs } from "./helpers.ts";
import { NEWER_SAMPLES, SAMPLES } from "./samples.ts";

const ALL = { ...SAMPLES, ...NEWER_SAMPLES };
const snapshotOf = (name) => storedAs(1, name);

/** Resumes with no limit, so that only the checks of a snapshot stop a huge one. */
function resumeAs(name, resume, calls = []) {
  const [rule, options] = ALL[name];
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

test("each damage to version 1 is named", () => {
  for (
    const [name, change, Class, words] of [
      [
        "history",
        { version: 3 },
        RangeError,
        "is 3, and only 1 and 2 are known, so use a later",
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
        "history",
        { prefix: [["[object Date]", ["1970", "1971"]]] },
        TypeError,
        "JSON keeps only plain objects and arrays",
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

test("each damage to version 2 is named, even under a right checksum", () => {
  const table = (...objects) => ({ prefix: ["~@0", 1], objects });
  for (
    const [name, change, words] of [
      ["history", { prefix: [1] }, "its prefix list has 1, and should have 2"],
      ["checkpoint", { newest: [1, 2, 3] }, "too many values"],
      ["history", { saved: 5 }, "its saved list is 5"],
      ["history", { others: null }, "its others list is null"],
      ["history", { comparedFrom: -1 }, "its comparedFrom is -1"],
      ["history", { beginningEnd: 1 }, "its beginningEnd is 1"],
      ["checkpoint", { beginningEnd: 3 }, "its beginningEnd is 3"],
      ...["~", "~nan", "~@", "~@0", "~@-1", "~@length", "~x", "~x-", "~x1.5"]
        .map((
          cell,
        ) => ["history", { prefix: [1, cell] }, `"${cell}" in place`]),
      ["history", { prefix: [1, [2]] }, "[object Array] in place of a value"],
      ["history", table(5), "5 in place of an object"],
      ["history", table(["Array", "~@1"]), '"~@1" in place of a value'],
      ...["Function", "Array2", "__proto__", "NoArray", 1].map((kind) => [
        "history",
        table([kind]),
        "knows no class",
      ]),
      ...[
        ["Object", "x"],
        ["Object", "~@0", 1],
        ["Map", 1],
        ["Date"],
        ["Date", "~x1"],
        ["Sparse"],
        ["Sparse", 2 ** 32],
        ["Sparse", 2, 2, "past the end"],
        ["Sparse", 2, "length", 9],
      ].map((entry) => ["history", table(entry), `make no ${entry[0]}`]),
      ...[5, "AAAA", "AA!AAA==", "AA AAA==", "AAAAAA=A"].map((piece) => [
        "floats",
        { newest: [piece] },
        "bytes that make no Float32Array",
      ]),
      ["history", table(["Other", 5, "a function", "f"]), "back as undefined"],
    ]
  ) {
    const resume = resealed({ ...storedAs(2, name), ...change });
    assertThrows(() => resumeAs(name, resume), Error, words);
  }
});

test("a change to any digit or letter of a new snapshot is refused", () => {
  for (const [name, [rule, options, end]] of Object.entries(ALL)) {
    const old = memo(rule, options);
    old.at(end - 1);
    const text = JSON.stringify(old.snapshot());
    assertEquals(resumeAs(name, JSON.parse(text)).evaluated, end);
    let refused = 0;
    for (const { 0: old, index } of text.matchAll(/\w/g)) {
      const other = /\d/.test(old) ? (+old + 1) % 10 : old === "a" ? "b" : "a";
      let resume;
      try {
        resume = JSON.parse(
          text.slice(0, index) + other + text.slice(index + 1),
        );
      } catch {
        continue;
      }
      if (JSON.stringify(resume) === text) continue;
      assertThrows(() => resumeAs(name, resume), Error, "Cannot");
      refused++;
    }
    assert(refused > 100);
  }
});

test("a snapshot may get fields of its own from a store", () => {
  const resume = { _id: {}, ...storedAs(2, "history"), savedAt: new Date() };
  assertEquals(resumeAs("history", resume).at(999), 12);
});

test("keys, circles and lengths in version 2 do no harm", () => {
  const circle = ["Array"];
  circle.push(circle);
  for (const objects of [circle, new Array(2 ** 32 - 1)]) {
    const resume = resealed({ ...storedAs(2, "history"), objects });
    assertThrows(() => resumeAs("history", resume), RangeError, "its checksum");
  }
  const objects = [
    ["Object", "__proto__", "~@1", "constructor", "~@0"],
    ["Object", "polluted", true],
    ...Array(1000).fill(["Sparse", 30_000_000]),
  ];
  const resume = resealed({
    ...storedAs(2, "history"),
    prefix: [0, "~@0"],
    objects,
  });
  const value = resumeAs("history", resume).at(999);
  assertEquals(Object.keys(value), ["__proto__", "constructor"]);
  assertEquals([value.polluted, {}.polluted], [undefined, undefined]);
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
    fc.constantFrom("~@0", "~@1", "~@7", "~@999", "__proto__", "Map", "Other"),
    fc.anything({ maxDepth: 2, withTypedArray: true, withNullPrototype: true }),
  ),
});

/** Damages a sample in place. Returns true if it must still have its own values. */
function damage(resume, damages) {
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
  return hasOwnValues;
}

/** The Memo that resumes it, or `undefined` if it is refused in a proper way. */
function tryToResume(sample, resume) {
  const calls = [];
  let m;
  try {
    m = resumeAs(sample, resume, calls);
  } catch (error) {
    assert([TypeError, RangeError].includes(error.constructor));
    const opening = /^Cannot (resume from this snapshot|use .* as resume)/;
    return void assert(
      opening.test(error.message) && !calls.length,
      error.stack,
    );
  }
  assertEquals([m.evaluated, calls], [resume.evaluated + 0, []]);
  assertEquals(m.snapshot().evaluated, m.evaluated);
  return m;
}

function assertReadsAs(m, whole) {
  const range = [m.oldest, m.evaluated + 20];
  assertAgrees(m.slice(...range), whole.slice(...range), "The terms");
}

const SOME_DAMAGE = fc.array(DAMAGE, { minLength: 1, maxLength: 3 });

property(
  "damaged version 1 is refused by its cause, or gives a Memo that works",
  3000,
  fc.constantFrom(...Object.keys(SAMPLES)),
  SOME_DAMAGE,
  (sample, damages) => {
    const resume = snapshotOf(sample);
    const hasOwnValues = damage(resume, damages);
    const m = tryToResume(sample, resume);
    if (m && hasOwnValues) {
      assertReadsAs(m, resumeAs(sample, snapshotOf(sample)));
    }
  },
);

property(
  "damaged version 2 is refused, or gives the right values",
  1500,
  fc.constantFrom(...Object.keys(SAMPLES)),
  SOME_DAMAGE,
  (sample, damages) => {
    const resume = storedAs(2, sample);
    damage(resume, damages);
    const m = tryToResume(sample, resume);
    if (m) assertReadsAs(m, resumeAs(sample, storedAs(2, sample)));
  },
);

property(
  "under a right checksum, it is refused by its cause, or gives a Memo",
  3000,
  fc.oneof(fc.constant("states"), fc.constantFrom(...Object.keys(ALL))),
  SOME_DAMAGE,
  (sample, damages) => {
    const resume = storedAs(2, sample);
    damage(resume, damages);
    const m = tryToResume(sample, resealed(resume));
    if (m) assert(tryToResume(sample, m.snapshot()), "It is not saved again");
  },
);
