// The state is copied for each block, and must be plain data.

import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { simulation } from "../../mod.ts";
import { assertSame, range, test } from "../helpers.ts";
import {
  assertSameGraph,
  chainOf,
  GRAPH,
  objectsIn,
  PRIMITIVE,
} from "../plain/graphs.ts";
import { CARRIERS } from "../snapshot/helpers.ts";
import { watched } from "./helpers.ts";

/** The states that `fill` is given for two blocks, and for a replay and a resume. */
function statesGiven(state, carry = CARRIERS.JSON) {
  const states = [];
  const fill = (_, state) => void states.push(state);
  const m = simulation(fill, { state, blockSize: 1 });
  m.at(1), m.at(0);
  simulation(fill, { state, blockSize: 1, resume: carry(m.snapshot()) }).at(2);
  return states;
}

const LONG_LIST = fc.oneof(
  fc.array(PRIMITIVE, { minLength: 15, maxLength: 19 }),
  fc.float64Array({ minLength: 15, maxLength: 19 }),
);

test("each call gets an exact copy of any plain data, and shares none of it", () => {
  const carriers = fc.constantFrom(...Object.values(CARRIERS));
  fc.assert(
    fc.property(GRAPH, LONG_LIST, carriers, (make, list, carry) => {
      const stateOf = () => [...make(), list.slice()];
      const state = stateOf();
      const states = [state, ...statesGiven(state, carry)];
      assertEquals(states.length, 6);
      for (const each of states) assertSameGraph(each, stateOf());
      const objects = states.flatMap(objectsIn);
      assertEquals(new Set(objects).size, objects.length);
    }),
    { numRuns: 300 },
  );
});

test("an object of primitives is copied exactly, whatever its names", () => {
  const name = fc.constantFrom("a", "0", "", "__proto__", "constructor");
  fc.assert(fc.property(fc.array(fc.tuple(name, PRIMITIVE)), (entries) => {
    const state = Object.fromEntries(entries);
    for (const copy of statesGiven(state)) assertSameGraph(copy, state);
  }));
});

test("a state may refer to itself, lack a prototype, or hold many objects", () => {
  const ring = { n: 1 };
  ring.self = ring;
  const bare = Object.assign(Object.create(null), { n: 1 });
  const crowd = range(0, 40).map((n) => ({ n }));
  for (const state of [ring, bare, crowd, chainOf(30_000)]) {
    for (const copy of statesGiven(state)) {
      assertSameGraph(copy, state);
      assert(objectsIn(copy).every((object) => !crowd.includes(object)));
    }
  }
});

test("a state may change its form from one block to the next", () => {
  const changes = [
    (s) => s.extra = 1,
    (s) => (delete s.extra, s.other = 2),
    (s) => s.other = { deep: [3] },
    (s) => s.other = { flat: [3] },
    (s) => s.other = { flat: new Set([3]) },
    (s) => s.other = "text",
    (s) => Object.defineProperty(s, "other", { enumerable: false }),
    (s) => Object.setPrototypeOf(s, null),
  ];
  const left = [{ n: 0 }];
  const m = simulation((_, state, start) => {
    assertEquals(Object.entries(state), Object.entries(left[start]));
    assertEquals("valueOf" in state, start < changes.length);
    changes[start]?.(state);
    left[start + 1] = structuredClone(state);
  }, { state: left[0], blockSize: 1 });
  assertEquals(m.slice(0, 10).length + m.slice(0, 10).length, 20);
});

test("the object in the options is copied at once, and never changed", () => {
  const state = { n: 0, list: new Int32Array(50) };
  const { m } = watched({ state }, (block, { list }) => {
    block[0] = list[0]++;
  });
  state.list[0] = 99;
  assertEquals([m.at(30), m.at(0), state.n, state.list[0]], [3, 0, 0, 99]);
  assertEquals(watched({ state: Object.freeze({ n: 0 }) }).m.at(15), 15);
});

test("a state may keep the block, and then has its values in the next call", () => {
  const m = simulation((block, state) => {
    block.set(state.last.map((value) => value + 1));
    state.last = block;
  }, { state: { last: new Float64Array(20) }, blockSize: 20 });
  assertEquals([m.at(99), m.at(25)], [5, 2]);
});

class Vector {}
const shared = new Float64Array(60);

function transferred() {
  const array = new Uint8Array(30);
  structuredClone(array, { transfer: [array.buffer] });
  return array;
}

/** Each changes a state, and is followed by what the error then says. */
const SPOILERS = [
  [(s) => s.random = Math.random, "state.random is a function"],
  [(s) => s.n = Math.random, "state.n is a function"],
  [(s) => s.n = Symbol(), "state.n is a symbol"],
  [(s) => s.n = new Vector(), "state.n is an instance of Vector"],
  [
    (s) => Object.setPrototypeOf(s, Vector.prototype),
    "state is an instance of Vector",
  ],
  [(s) => s[Symbol()] = 1, "state is an object with a symbol as a key"],
  [
    (s) => Object.defineProperty(s, "n", { get: () => 1 }),
    "state.n is a getter",
  ],
  [(s) => s.list = [...range(0, 30), Symbol()], "state.list[30] is a symbol"],
  [
    (s) => s.map = new Map([["a", [/x/]]]),
    'state.map.get("a")[0] is an instance of RegExp',
  ],
  [
    (s) => s.list = Object.assign([1], { x: 1 }),
    "state.list is a built-in Array with extra",
  ],
  [(s) => s.bytes = Buffer.alloc(30), "state.bytes is an instance of Buffer"],
  [
    (s) => s.buffer = new ArrayBuffer(8),
    "state.buffer is an instance of ArrayBuffer",
  ],
  [
    (s) => s.bytes = transferred(),
    "state.bytes is a typed array whose buffer was",
  ],
  [
    (s) => s.views = [shared.subarray(29), shared.subarray(0, 30)],
    "state.views[0] is a typed array that overlaps another",
  ],
  [
    (s) =>
      s.views = [new Uint8Array(shared.buffer, 7, 1), shared.subarray(0, 1)],
    "state.views[0] is a typed array that overlaps another",
  ],
];

test("anything but plain data is refused with its path, at the start or later", () => {
  for (const verify of [true, false]) {
    for (const [spoil, words] of SPOILERS) {
      const state = { n: 0 };
      spoil(state);
      assertThrows(() => watched({ state, verify }), TypeError, words);
      const { m } = watched({ verify }, (_, state, start) => {
        if (start === 20) spoil(state);
      });
      assertThrows(
        () => m.at(99),
        TypeError,
        `block at 20: after fill, ${words}`,
      );
      assertSame(m.slice(), range(0, 20));
    }
  }
});

test("typed arrays may share a buffer if they do not overlap", () => {
  const low = shared.subarray(0, 30);
  const state = [
    shared.subarray(30),
    low,
    low,
    shared.subarray(5, 5),
    shared.slice(),
  ];
  for (const copy of statesGiven(state)) assertSameGraph(copy, state);
});
