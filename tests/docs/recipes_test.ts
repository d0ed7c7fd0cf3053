// People copy the recipes in the docs, so each is run on generated input too.

import { Buffer } from "node:buffer";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { EXAMPLES } from "../../scripts/doc_examples.ts";
import { range, test } from "../helpers.ts";

/**
 * The example that has the text `given`, as a function of `input`, which replaces
 * that text. It returns the expression `result`, and prints nothing.
 */
async function recipe(given, result) {
  const { code } = EXAMPLES.find(({ code }) => code.includes(given));
  const [imports, ...lines] = code.replace(given, "input").split("\n");
  const module = `
    ${imports.replace(/@reiterator[^"]*/, (name) => import.meta.resolve(name))}
    export default async (input) => {
      ${lines.filter((line) => !line.startsWith("console.log")).join("\n")}
      return ${result};
    };`;
  const url = `data:application/typescript,${encodeURIComponent(module)}`;
  return (await import(url)).default;
}

const textOf = (letters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), maxLength, size: "max" });

const streamOf = (bytes, size) =>
  ReadableStream.from(
    range(0, Math.ceil(bytes.length / size)).map((i) =>
      bytes.subarray(i * size, (i + 1) * size)
    ),
  );

test("the recipe for records agrees with split, however the blocks are cut", async () => {
  const read = await recipe(
    'new Response("one\\r\\ntwo\\r\\nthree").body!',
    "lines",
  );
  await fc.assert(
    fc.asyncProperty(
      textOf("\r\né", 30),
      fc.integer({ min: 1, max: 6 }),
      async (text, size) => {
        const bytes = new TextEncoder().encode(text);
        const expected = text.split("\r\n");
        if (expected.at(-1) === "") expected.pop();
        assertEquals(await read(streamOf(bytes, size)), expected);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("each recipe for records with a length reads them all, and refuses a cut one", async () => {
  for (const given of ["\\x04lazy\\x08iterator", "\\x02to\\x02be"]) {
    const read = await recipe(`new Response("${given}").body!`, "records");
    await fc.assert(
      fc.asyncProperty(
        fc.array(textOf("ab\0", 5)),
        fc.integer({ min: 1, max: 20 }),
        fc.nat(6),
        async (records, size, lost) => {
          const frames = records.map((r) => String.fromCharCode(r.length) + r);
          const all = frames.join("");
          const text = all.slice(0, Math.max(all.length - lost, 0));
          const whole = range(0, frames.length + 1).find((count) =>
            frames.slice(0, count).join("") === text
          );
          assertEquals(
            await read(streamOf(Buffer.from(text), size)).catch(String),
            whole === undefined
              ? "Error: The last record is cut short"
              : records.slice(0, whole),
          );
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  }
});

test("the recipe for a live series agrees with computing it all at each tick", async () => {
  const follow = await recipe("[[0, 8], [1, 2], [1, 4], [2, 10]]", "averages");
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.boolean(), fc.nat())),
      async (steps) => {
        const [bars, ticks, expected] = [[], [], []];
        for (const [revises, price] of steps) {
          if (revises) bars.pop();
          ticks.push([bars.push(price) - 1, price]);
          expected.push(bars.reduce((mean, bar) => (mean + bar) / 2));
        }
        assertEquals(await follow(ticks), expected);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("the recipe for a part of any size stops where a Buffer finds the delimiter", async () => {
  const read = await recipe(
    'new Response("a long part--next").body!',
    "[size, bytes.index]",
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 16_384 - 6, 5 * 16_384 - 6),
      textOf("-ab", 12),
      fc.constantFrom(1000, 65_536, 200_000),
      async (padding, text, size) => {
        const bytes = Buffer.from("a".repeat(padding) + text);
        const found = bytes.indexOf("--");
        assertEquals(
          await read(streamOf(bytes, size)).catch(String),
          found < 0 ? "Error: The last part is cut short" : [found, found + 2],
        );
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

function distanceByTable(a, b) {
  const table = range(0, a.length + 1).map((i) => range(i, i + b.length + 1));
  for (const i of range(0, a.length)) {
    for (const j of range(0, b.length)) {
      table[i + 1][j + 1] = a[i] === b[j]
        ? table[i][j]
        : 1 + Math.min(table[i][j], table[i][j + 1], table[i + 1][j]);
    }
  }
  return table[a.length][b.length];
}

/** Whether `edits`, in their order, can turn `a` into `b`. */
function explains(edits, a, b) {
  if (!edits.length) return a === b;
  const [, from, to] = edits[0].match(/^-?(\w?)[+>]?(\w?)$/);
  for (let i = 0; i <= a.length && a.startsWith(b.slice(0, i)); i++) {
    if (!a.startsWith(from, i) || !b.startsWith(to, i)) continue;
    const rest = [a.slice(i + from.length), b.slice(i + to.length)];
    if (explains(edits.slice(1), ...rest)) return true;
  }
  return false;
}

test("the recipe for an edit distance gives the fewest edits that work", async () => {
  const compare = await recipe(
    '["kitten", "sitting"]',
    "[rows.at(a.length)[b.length], edits.toReversed()]",
  );
  await fc.assert(
    fc.asyncProperty(textOf("abc", 60), textOf("abc", 12), async (a, b) => {
      const [distance, edits] = await compare([a, b]);
      assertEquals([distance, edits.length], [distanceByTable(a, b), distance]);
      if (a.length < 15) assert(explains(edits, a, b), `${edits}`);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the recipe for a sieve gives the primes to each of two loops", async () => {
  const sieve = await recipe("10_000", "primes");
  const expected = range(2, 2000).filter((n) =>
    range(2, n).every((d) => n % d)
  );
  for (const size of range(1, 40)) {
    const primes = await sieve(size);
    const loop = () => [...primes.values().take(expected.length)];
    assertEquals([loop(), loop()], [expected, expected]);
  }
});
