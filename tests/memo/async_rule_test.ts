import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { expect } from "@std/expect";
import {
  AsyncReiterator,
  EvictedError,
  memo,
  multiNthAsync,
  Reiterator,
} from "../../mod.ts";
import { range, settled, test } from "../helpers.ts";
import { printedBy } from "../run_example.ts";

const MOD = new URL("../../mod.ts", import.meta.url).href;

/** Runs in a process of its own, which an unhandled rejection would end. */
const printedWith = (rule, options) =>
  printedBy(`
    import { memo } from "${MOD}";
    async function getPage(n) {
      if (n === 1) throw new Error("no page 1");
      return "page " + n;
    }
    const pages = memo(${rule}, ${options});
    console.log(await pages.at(3));
    // Deno may run one timer before it looks for unhandled rejections.
    for (const _ of "ab") await new Promise((resolve) => setTimeout(resolve, 1));
    try {
      await pages.at(1);
    } catch (error) {
      console.log(error.name);
    }`);

test("a page that nobody awaits may reject, and keeps its place", async () => {
  for (const rule of ["getPage", "getPage.bind(null)"]) {
    for (const options of ["undefined", "{ history: 2 }"]) {
      assertEquals(await printedWith(rule, options), "page 3\nError\n");
    }
  }
  const output = await printedWith("getPage", "{ history: 0 }");
  assertEquals(output, "page 3\nEvictedError\n");
});

test("a plain function that returns promises gets no such care", async () => {
  const output = await printedWith("(n) => getPage(n)");
  expect(output).toContain("Uncaught (in promise) Error: no page 1");
});

test("a read starts every call at once, and gives the same promise", async () => {
  const started = [];
  const pages = memo(async (n) => started.push(n) && await n);
  const last = pages.at(500);
  assertEquals([started, pages.at(500) === last], [range(0, 501), true]);
  assertEquals(await last, 500);
});

test("with history, a rule must read self before it awaits", async () => {
  const options = { history: 1, prefix: [0] };
  const early = memo(async (n, self) => await self.at(n - 1) + 1, options);
  assertEquals(await early.at(9), 9);
  const late = memo(async (n, self) => {
    await settled();
    return await self.at(n - 1) + 1;
  }, options);
  await assertRejects(() => late.at(2), EvictedError);
});

test("a function for each page is told of an async generator", () => {
  const [plain, async] = [(n) => Promise.resolve(n), async (n) => await n];
  for (
    const make of [
      () => new AsyncReiterator(async),
      () => new AsyncReiterator(plain),
      () => AsyncReiterator.fromChunks(async),
      () => multiNthAsync(plain, [0]),
      () => new Reiterator(async),
    ]
  ) {
    const { message } = assertThrows(make, TypeError, "in an async generator");
    expect(message).not.toContain("memo");
  }
});
