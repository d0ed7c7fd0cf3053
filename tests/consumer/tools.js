// Libraries that wrap, clone, compare, print or freeze objects must treat ours as
// they treat a generator. Runtimes differ in the tags that they give an
// iterator, so each runs these.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import lodash from "lodash";
// Jest prints snapshots with this. Its version 30 cannot be imported on Bun.
import { format } from "pretty-format";
import { reactive, readonly, ref } from "vue";

/** Every kind of object that the library hands out, each with `values` in it. */
function everyKind(library, values) {
  const { AsyncReiterator, memo, multiNth, multiNthAsync, Reiterator } =
    library;
  const rule = (n) => values[n];
  const indexes = [...values.keys()];
  return [
    memo(values),
    memo(values, { type: Int32Array }),
    memo(rule, { history: 9 }),
    memo(values)[Symbol.iterator](),
    memo(rule).consume().rest,
    multiNth(values, indexes),
    multiNthAsync(values, indexes),
    ...[Reiterator, AsyncReiterator].flatMap((Class) => [
      new Class(values),
      new Class(values, { history: 1 }).fork(),
      ...Class.fromChunks([values], { history: 1 }).tee(),
      new Class(values).indexed(),
      new Class(values).chunks(0, 1),
    ]),
  ];
}

/** The first value, also if it comes in a piece or with its index. */
async function firstOf(object) {
  for await (const item of object) return item.value ?? item[0] ?? item;
}

/** Checks that every kind of object still works after `handle` has had it. */
async function survives(library, handle) {
  for (const object of everyKind(library, [3, 4])) {
    strictEqual(await firstOf(handle(object)), 3);
  }
}

function deepFreeze(value) {
  if (typeof value !== "object" || Object.isFrozen(value)) return value;
  Object.freeze(value);
  for (const key of Reflect.ownKeys(value)) deepFreeze(value[key]);
  return value;
}

/** Each takes the library, and rejects if that is at fault. */
export const CASES = {
  "each object has a tag, and no property that holds an object"(library) {
    for (const object of everyKind(library, [3])) {
      strictEqual(typeof object[Symbol.toStringTag], "string");
      const own = Reflect.ownKeys(object).map((key) => object[key]);
      deepStrictEqual(own.filter((value) => typeof value !== "function"), []);
    }
  },

  "a class is tagged with its name"({ AsyncReiterator, memo, Reiterator }) {
    deepStrictEqual(
      [new Reiterator([]), new AsyncReiterator([]), memo([])].map(String),
      ["[object Reiterator]", "[object AsyncReiterator]", "[object Memo]"],
    );
  },

  async "cursors and Memos work in Vue's state"(library) {
    strictEqual(ref(library.memo((n) => n * n)).value.at(3), 9);
    await survives(library, (object) => ref(object).value);
    await survives(library, (object) => reactive({ object }).object);
    await survives(library, (object) => readonly([object])[0]);
  },

  async "lodash clones and merges around them"(library) {
    strictEqual(lodash.cloneDeep({ m: library.memo([1, 2]) }).m.at(0), 1);
    await survives(library, (object) => lodash.cloneDeep({ object }).object);
    await survives(library, (object) => lodash.merge({}, { object }).object);
  },

  "lodash tells two of them apart"(library) {
    const others = everyKind(library, [7]);
    for (const [i, object] of everyKind(library, [1, 2]).entries()) {
      ok(lodash.isEqual(object, object) && !lodash.isEqual(object, others[i]));
    }
  },

  "a snapshot shows the public name, and nothing else"(library) {
    const { memo, Reiterator } = library;
    const long = new Reiterator(memo((n) => n));
    long.at(100_000);
    strictEqual(format(long), "Reiterator {}");
    for (const options of [{}, { type: Int8Array }, { history: 1 }]) {
      strictEqual(format(memo((n) => n, options)), "Memo {}");
    }
    for (const object of everyKind(library, [3])) {
      ok(/^\w+ \{\}$/.test(format(object)), format(object));
    }
  },

  async "a deep freeze harms neither them nor their cache"(library) {
    await survives(library, deepFreeze);
    for (const Class of [library.Reiterator, library.AsyncReiterator]) {
      const cursor = new Class(library.memo((n) => n), { history: 1 });
      const fork = cursor.fork();
      deepFreeze({ cursor });
      cursor.index = 40_000;
      strictEqual((await cursor.next()).value, 40_000);
      strictEqual(await fork.at(50_000), 50_000);
      await cursor.close();
    }
  },
};
