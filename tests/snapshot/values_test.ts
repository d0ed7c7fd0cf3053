// What becomes of each kind of value on its way through a serialiser.

import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import { runInNewContext } from "node:vm";
import { memo } from "../../mod.ts";
import { assertSame, range, test } from "../helpers.ts";
import { property } from "../model/property.ts";
import { assertSameGraph, chainOf, GRAPH, objectsIn } from "../plain/graphs.ts";
import { CARRIERS, ODD_PRIMITIVES, throughJson } from "./helpers.ts";

/** The values as a resumed Memo gives them. */
function carried(prefix, carry, type, verify) {
  const resume = carry(memo(Number, { prefix, type }).snapshot());
  return memo(Number, { resume, type, verify }).slice();
}

const PRIMITIVE = fc.oneof(
  fc.constantFrom(...ODD_PRIMITIVES),
  fc.double(),
  fc.bigInt(),
  fc.string({ unit: "binary" }),
);

property(
  "every primitive comes back exactly",
  200,
  fc.array(PRIMITIVE),
  (values) => {
    for (const carry of Object.values(CARRIERS)) {
      assertSame(carried(values, carry), values);
    }
  },
);

property(
  "every float of a typed Memo comes back exactly",
  100,
  fc.array(fc.double()),
  (floats) => {
    for (const type of [Float16Array, Float32Array, Float64Array]) {
      const values = type.from([...floats, -0, NaN]);
      assertSame(carried(values, throughJson, type), values);
    }
  },
);

/** JSON from a store that puts the keys of each object in another order. */
const reordered = (snapshot) =>
  JSON.parse(
    JSON.stringify(snapshot),
    (_, x) =>
      x?.constructor === Object
        ? Object.fromEntries(Object.entries(x).reverse())
        : x,
  );

const SERIALISERS = [
  throughJson,
  reordered,
  (snapshot) => structuredClone(snapshot),
  (snapshot) => throughJson(structuredClone(snapshot)),
  (snapshot) => deserialize(serialize(snapshot)),
];

property(
  "plain data comes back as from structuredClone",
  500,
  GRAPH,
  (make) => {
    const values = make();
    for (const carry of SERIALISERS) {
      assertSameGraph(carried(values, carry), structuredClone(values));
    }
    assertSame(carried(values, (snapshot) => ({ ...snapshot })), values);
    assertSameGraph(values, make());
  },
);

test("a typed array of any length has its own elements, in its own buffer", () => {
  const whole = Uint16Array.from(range(0, 20_000));
  const parts = [0, 1, 2, 6143, 6144, 6145, 19_999].map((length) =>
    whole.subarray(1, 1 + length)
  );
  for (const [i, part] of carried(parts, throughJson).entries()) {
    assertSame(part, parts[i]);
    assertEquals(part.buffer.byteLength, part.byteLength);
    assertSame(carried(parts[i], throughJson, Uint16Array), parts[i]);
  }
  whole.buffer.transfer();
  assertEquals(carried([whole], throughJson), [new Uint16Array()]);
});

test("a long chain comes back, and so does an array that is mostly holes", () => {
  const sparse = Object.assign(new Array(2 ** 32 - 1), { 5: "five" });
  const [chain, holes] = carried([chainOf(200_000), sparse], throughJson);
  assertEquals(objectsIn(chain).length, 200_000);
  assertEquals([holes.length, { ...holes }], [2 ** 32 - 1, { 5: "five" }]);
});

test("an object with no prototype, or from another realm, is plain data", () => {
  const bare = Object.assign(Object.create(null), { low: -Infinity });
  assertSameGraph(carried([bare], throughJson), [bare]);
  const code =
    "[{ low: NaN }, [NaN], new Map([[1, 2]]), Int8Array.of(1), new Date(5)]";
  assertSameGraph(
    carried(runInNewContext(code), throughJson),
    structuredClone(runInNewContext(code)),
  );
});

test("a getter is saved as what it gives, even if that never ends", () => {
  const vector = (x) => ({
    x,
    get double() {
      return 2 * x;
    },
    get pair() {
      return [x, 1];
    },
  });
  assertEquals(carried([vector(3)], throughJson), [{
    x: 3,
    double: 6,
    pair: [3, 1],
  }]);
  const counting = (n) => ({
    n,
    get next() {
      return counting(n + 1);
    },
  });
  assertEquals(carried([counting(1)], (x) => x)[0].next.next.n, 3);
});

class Point {
  #x = 1;
  get x() {
    return this.#x;
  }
}

/** What no serialiser keeps, and what the error calls it. */
const FRAGILE = [
  [new Point(), "an instance of Point"],
  [new class {}(), "an instance of a class"],
  [new class Row extends Array {}(), "an instance of Row"],
  [new class Map {}(), "an instance of Map"],
  [Buffer.of(1), "an instance of Buffer"],
  [Object.create({ x: 1 }), "an object with a prototype of its own"],
  [{ [Symbol.for("x")]: 1 }, "an object with a symbol as a key"],
  [Object.assign(new Map(), { x: 1 }), "a built-in Map with extra fields"],
  [
    Object.assign(new Int8Array(4), { x: 2 }),
    "a built-in Int8Array with extra",
  ],
];

/** What only a better serialiser than JSON keeps. */
const CLONEABLE = [
  [/a/, "an instance of RegExp"],
  [new ArrayBuffer(1), "an instance of ArrayBuffer"],
  [Object(1), "an instance of Number"],
  [Object.assign([1], { x: 1 }), "a built-in Array with extra fields"],
  [
    Object.assign(new Array(2), { 1: 1, x: 1 }),
    "a built-in Array with extra fields",
  ],
];

const CODE = [[() => {}, "a function"], [Symbol(), "a symbol"], [
  Math,
  "an object Math",
]];

test("what comes back as something else is refused, by its class and field", () => {
  for (
    const [carry, cases] of [
      [throughJson, [...FRAGILE, ...CLONEABLE, ...CODE]],
      [structuredClone, FRAGILE],
    ]
  ) {
    for (const [value, words] of cases) {
      assertThrows(
        () => carried([0, value], carry),
        TypeError,
        `it had ${words}`,
      );
      const nested = [{ x: 1, hooks: [value] }];
      const { message } = assertThrows(
        () => carried(nested, carry),
        TypeError,
        `the field "hooks" had ${words}`,
      );
      assert(message.endsWith("verify: false"));
      assertEquals(carried(nested, carry, undefined, false)[0].x, 1);
      assertStrictEquals(carried([value], (snapshot) => snapshot)[0], value);
    }
  }
});

test("a better serialiser carries the other built-in kinds of object", () => {
  const values = CLONEABLE.map(([value]) => value);
  for (const carry of [structuredClone, (x) => deserialize(serialize(x))]) {
    assertEquals(carried(values, carry), values);
  }
});

test("a serialiser that revives instances and functions is believed", () => {
  const kept = [new Point(), () => {}, Symbol()];
  const carry = (snapshot) =>
    JSON.parse(
      JSON.stringify(snapshot, (_, x) =>
        kept.includes(x) ? { at: kept.indexOf(x) } : x),
      (_, x) =>
        x?.at >= 0 ? kept[x.at] : x,
    );
  const [{ list, low }] = carried(
    [{ list: [...kept, kept[0]], low: NaN }],
    carry,
  );
  assertSame([...list, low], [...kept, kept[0], NaN]);
});

test("an object that looks like part of a snapshot stays as it is", () => {
  const values = [["Other", 0, "", ""], [], { version: 2 }, ["Array", "~@0"]];
  assertEquals(carried(values, throughJson), values);
});

// Deno has removed the setter of `__proto__`, which the other runtimes have.
test("a field comes back as its own, even if a setter of that name is inherited", () => {
  Object.defineProperty(Object.prototype, "trap", {
    set() {},
    configurable: true,
  });
  try {
    assertEquals(Object.entries(carried([{ trap: 1 }], throughJson)[0]), [[
      "trap",
      1,
    ]]);
  } finally {
    delete Object.prototype.trap;
  }
});

test("a getter that gives another field leaves that one exact and shared", () => {
  const state = {
    lows: [Infinity],
    get alias() {
      return this.lows;
    },
  };
  const [{ lows, alias }] = carried([state], throughJson);
  assertSame([lows[0], alias], [Infinity, lows]);
});

test("a hidden symbol that a framework has added leaves an object plain", () => {
  const state = Object.defineProperty({ low: NaN }, Symbol(), { value: 1 });
  assertSame([carried([state], throughJson)[0].low], [NaN]);
});
