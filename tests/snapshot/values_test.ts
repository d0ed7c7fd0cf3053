// What becomes of each kind of value on its way through a serialiser.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import { memo } from "../../mod.ts";
import { assertSame, test } from "../helpers.ts";
import { property } from "../model/property.ts";
import { CARRIERS, ODD_PRIMITIVES, throughJson } from "./helpers.ts";

/** The values as a resumed Memo gives them. */
function carried(prefix, carry, type) {
  const resume = carry(memo(Number, { prefix, type }).snapshot());
  return memo(Number, { resume, type }).slice();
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

const BUILT_INS = [
  new Date(0),
  Uint8Array.of(1),
  new Map([[1, 2]]),
  new Set([1]),
  new ArrayBuffer(1),
  /a/,
  Object(1),
];

test("an object that JSON turns into another kind is refused", () => {
  const others = [Buffer.of(1), Promise.resolve(), Symbol(), () => {}];
  for (const value of [...BUILT_INS, ...others, { toJSON: () => 1 }]) {
    const { message } = assertThrows(
      () => carried([0, {}, value], throughJson),
      TypeError,
      "JSON keeps only plain objects and arrays",
    );
    assertEquals(
      /value 2 of its prefix list was of the kind/.test(message),
      true,
    );
    assertStrictEquals(carried([value], (snapshot) => snapshot)[0], value);
  }
  assertThrows(
    () => carried([new Date(0)], throughJson),
    TypeError,
    '"[object Date]", and came back as "1970-01-01T00:00:00.000Z"',
  );
});

test("a better serialiser carries the built-in kinds of object", () => {
  for (const carry of [structuredClone, (x) => deserialize(serialize(x))]) {
    assertEquals(carried(BUILT_INS, carry), BUILT_INS);
  }
});

test("an object that looks like part of a snapshot stays as it is", () => {
  const values = [["bigint", ["1"]], [], { version: 1 }, [["number", ["NaN"]]]];
  assertEquals(carried(values, throughJson), values);
});

test("an instance of a class may come back as a plain object, or be revived", () => {
  class Point {
    x = 1;
  }
  class Tagged extends Point {
    get [Symbol.toStringTag]() {
      return "Tagged";
    }
  }
  const points = [new Point(), new Tagged()];
  assertEquals(carried(points, throughJson), [{ x: 1 }, { x: 1 }]);
  const revive = (snapshot) =>
    JSON.parse(JSON.stringify(snapshot), (_, v) => v?.x ? points[1] : v);
  assertSame(carried(points, revive), [points[1], points[1]]);

  const text = Object.assign(new Tagged(), { toJSON: () => "1" });
  assertThrows(() => carried([text], throughJson), TypeError, 'back as "1"');
});
