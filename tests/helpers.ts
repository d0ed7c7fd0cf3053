import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { AsyncReiterator, Reiterator } from "../mod.ts";
import { CHUNK_SIZE } from "../src/storage/slots.ts";

export const CHUNK = CHUNK_SIZE;

/** Lengths on both sides of every growth step and of the first chunk edges. */
export const EDGES = [0, 1, 2];
for (let size = 8; size <= 2 * CHUNK; size *= 2) {
  EDGES.push(size - 1, size, size + 1);
}

export const DONE = { value: undefined, done: true };

export function range(start, end) {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

export function* naturals() {
  for (let i = 0;; i++) yield i;
}

export function* failing(values, error) {
  yield* values;
  throw error;
}

/** An iterator over `values` that counts the calls of `next` and `return`. */
export function counted(values) {
  const inner = values[Symbol.iterator]();
  return {
    pulls: 0,
    returns: 0,
    next() {
      this.pulls++;
      return inner.next();
    },
    return() {
      this.returns++;
      return DONE;
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}

/** An async source whose pulls stay in flight until the test answers them. */
export function manual() {
  const pulls = [];
  return {
    pulls,
    returns: 0,
    next() {
      pulls.push(Promise.withResolvers());
      return pulls.at(-1).promise;
    },
    // Like a generator's, it waits behind a pull in flight.
    async return() {
      this.returns++;
      await pulls.at(-1)?.promise;
      return DONE;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
    async give(value) {
      pulls.at(-1).resolve({ value, done: false });
      await settled();
    },
  };
}

/** Resolves once every pending microtask has run. */
export function settled() {
  return new Promise((resolve) => setTimeout(resolve));
}

/** What `fn` throws or rejects with, which need not be an Error. */
export async function thrownBy(fn) {
  try {
    await fn();
  } catch (error) {
    return error;
  }
  throw new Error("Expected a failure");
}

/** Compares element by element with `Object.is`, so that -0 and NaN count. */
export function assertSame(actual, expected) {
  assertEquals(actual.length, expected.length, "The lengths differ");
  for (let i = 0; i < expected.length; i++) {
    if (!Object.is(actual[i], expected[i])) {
      const [got, wanted] = [actual[i], expected[i]].map((x) =>
        Deno.inspect(x)
      );
      throw new Error(`Index ${i} is ${got}, expected ${wanted}`);
    }
  }
}

export async function flatten(pieces) {
  return (await Array.fromAsync(pieces, (piece) => [...piece])).flat();
}

export async function take(cursor, count) {
  const values = [];
  while (values.length < count) values.push((await cursor.next()).value);
  return values;
}

/** Runs a test with the resource and op sanitizers on. */
export function test(name, fn) {
  Deno.test(name, { sanitizeOps: true, sanitizeResources: true }, fn);
}

/** Feeds a counted source to a class, passing each value through `wrap`. */
function feed(source, isAsync, wrap) {
  const deliver = isAsync ? (step) => Promise.try(step) : (step) => step();
  return {
    next: () =>
      deliver(() => {
        const result = source.next();
        return result.done
          ? result
          : { value: wrap(result.value), done: false };
      }),
    return: () => deliver(() => source.return()),
  };
}

function subject(Class, inBlocks) {
  const isAsync = Class === AsyncReiterator;
  const build = (source, options) =>
    inBlocks ? Class.fromChunks(source, options) : new Class(source, options);
  const opener = (wrap) => (values, options) => {
    const source = counted(values);
    return [build(feed(source, isAsync, wrap), options), source];
  };
  return {
    name: Class.name + (inBlocks ? ".fromChunks" : ""),
    Class,
    isAsync,
    inBlocks,
    build,
    /** `[cursor, source]`. A block holds one value, so pull counts agree. */
    open: opener((value) => inBlocks ? [value] : value),
    /** `[cursor, source]`, with the source's items passed as they are. */
    openItems: opener((item) => item),
    /** For members that may pull: they throw, or reject if asynchronous. */
    fails: isAsync ? assertRejects : assertThrows,
  };
}

const SUBJECTS = [Reiterator, AsyncReiterator].flatMap((Class) => [
  subject(Class, false),
  subject(Class, true),
]);

/** Runs a test of the contract on both classes, with plain and block sources. */
export function contract(name, fn, applies = () => true) {
  for (const subject of SUBJECTS.filter(applies)) {
    test(`${subject.name}: ${name}`, () => fn(subject));
  }
}

/** How many of the objects behind `refs` a full collection leaves. */
export async function survivors(refs) {
  await settled();
  gc();
  return refs.filter((ref) => ref.deref()).length;
}

/**
 * As `survivors`, once the engine has had turns to report dropped cursors. Its
 * compiler too may hold an object while it works in the background.
 */
export async function lastSurvivors(refs, goal = 16) {
  for (let turn = 0; turn < 20 && await survivors(refs) > goal; turn++);
  return survivors(refs);
}

/** Endless objects, each of which is noted in `refs`. */
export function* tracked(refs) {
  while (true) {
    const value = {};
    refs.push(new WeakRef(value));
    yield value;
  }
}
