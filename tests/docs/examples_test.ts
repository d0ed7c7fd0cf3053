import { assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { range, test } from "../helpers.ts";
import { assertRefuses, run } from "../run_example.ts";

test("primes finds the default positions, and pulls each prime once", async () => {
  const { code, out } = await run("primes");
  expect(out).toMatch(/ 10 is 29 +pulled +8 /);
  expect(out).toMatch(/ 1,000 is 7,919 +pulled +990 /);
  expect(out).toMatch(/ 1,000,000 is 15,485,863 +pulled +999,000 /);
  expect(out).toMatch(/random reads average 7,[45]\d\d,\d+ +pulled +0 /);
  expect(out).toMatch(/20,000,000 ends in 125 +pulled 19,999,999 /);
  // The last three digits repeat every 1,500 terms, so this is term 678.
  expect(out).toMatch(
    /again, Fibonacci 12,345,678 ends in 264 +pulled +32,768 /,
  );
  expect(out).toMatch(/All 20,000,001 terms can be read from [012]\.\d MB/);
  assertEquals(code, 0);
});

test("primes takes other positions, and refuses bad ones", async () => {
  const { out } = await run("primes", ["10_000", "1", "3"]);
  assertEquals(out.match(/is [\d,]+/g), ["is 104,729", "is 2", "is 5"]);
  for (const bad of ["0", "-1", "1.5", "ten", "", "100000001"]) {
    assertRefuses(await run("primes", ["5", bad]), `"${bad}": a position is`);
  }
});

test("primes answers by value", async () => {
  expect((await run("primes")).out).toContain(
    "1,000,000: not prime, with 78,498 below",
  );
  const { out } = await run("primes", ["--value", "0", "2", "97", "91"]);
  assertEquals(out.match(/^.* below/gm), [
    "0: not prime, with 0 below",
    "2: prime, with 0 below",
    "97: prime, with 24 below",
    "91: not prime, with 24 below",
  ]);
  for (const bad of [[], ["-1"], ["1.5"], ["2038074744"]]) {
    assertRefuses(await run("primes", ["--value", ...bad]), "a value is");
  }
});

/** The simulation of the example, with every tick kept. */
function queueLengths(ticks) {
  const lengths = new Int16Array(ticks);
  for (let tick = 0, seed = 1, length = 0; tick < ticks; tick++) {
    const draw = (seed = seed * 1_664_525 + 1_013_904_223 >>> 0) / 2 ** 32;
    const change = draw < 0.3 ? 1 : draw < 0.68 ? 0 : -1;
    lengths[tick] = length = Math.max(length + change, 0);
  }
  return lengths;
}

test("scrub draws the queues that a plain loop gives", async () => {
  const lengths = queueLengths(50_000_000);
  const longestIn = (start, end) =>
    lengths.subarray(start, end).reduce((a, b) => Math.max(a, b));

  /** Checks each chart, and gives their ranges. */
  async function rangesDrawn(args) {
    const { out } = await run("scrub", args.map(String));
    const charts = out.matchAll(
      /Ticks (\d+) up to (\d+): .* (\d+)\n((?:│.*\n){8})/g,
    );
    return Array.from(charts, ([, from, to, top, chart]) => {
      const [start, end] = [+from, +to];
      const rows = chart.match(/(?<=│).+(?=│)/g);
      const width = Math.min(60, end - start);
      const edge = (i) => start + Math.floor((end - start) * i / width);
      const columns = range(0, width).map((i) =>
        longestIn(edge(i), edge(i + 1))
      );
      assertEquals(+top, Math.max(...columns));
      assertEquals(
        [...rows[0]].map((_, i) =>
          rows.reduce((sum, row) => sum + " ▁▂▃▄▅▆▇█".indexOf(row[i]), 0)
        ),
        columns.map((length) => Math.round(64 * length / (+top || 1))),
      );
      return [start, end];
    });
  }
  const peak = lengths.indexOf(longestIn(0));
  assertEquals(await rangesDrawn([]), [
    [0, 50_000_000],
    [lengths.lastIndexOf(0, peak), lengths.indexOf(0, peak) + 1],
  ]);
  const idle = lengths.indexOf(0);
  for (const ticks of [[idle, idle + 1], [9990, 10_030], [12_345, 1_534_567]]) {
    assertEquals(await rangesDrawn(ticks), [ticks]);
  }
  for (
    const bad of ["5", "-1 5", "5 5", "1 1.5", "x 5", "1 2 3", "0 50000001"]
  ) {
    assertRefuses(await run("scrub", bad.split(" ")), `"${bad}": a range is`);
  }
});

const pickLines = (input, ...numbers) =>
  run("pick_lines", ["-", ...numbers], { input });

test("pick_lines gives the same lines however they end", async () => {
  for (
    const input of [
      "é\n\nz\n",
      "é\r\n\r\nz\r\n",
      "\ufeffé\n\nz\n",
      "é\n\nz",
      "é\r\rz\r",
    ]
  ) {
    assertEquals(await pickLines(input, "3", "1", "2", "3"), {
      code: 0,
      out: "z\né\n\nz\n",
      err: "",
    });
    assertRefuses(await pickLines(input, "4"), "line 4: the input is shorter");
  }
  assertRefuses(await pickLines("", "1"), "line 1");
  assertRefuses(await pickLines("\ufeff", "1"), "line 1");
});

test("pick_lines gives the same lines however they were saved", async () => {
  const text = "日本\r\n\u0d0a😀\rz\n";
  const little = Buffer.from(`\ufeff${text}`, "utf16le");
  const plain = [Buffer.from(text), little, Buffer.from(little).swap16()];
  const joined = Buffer.concat([gzipSync("日本\r"), gzipSync(text.slice(3))]);
  for (
    const input of [
      ...plain,
      ...plain.map((bytes) => gzipSync(bytes)),
      joined,
    ]
  ) {
    assertEquals(await pickLines(input, "3", "1", "2"), {
      code: 0,
      out: "z\n日本\n\u0d0a😀\n",
      err: "",
    });
  }
});

test("pick_lines reads a file whose lines span blocks", async () => {
  const lines = range(0, 9).map((i) => `${i}` + "€".repeat(40_000));
  const path = await Deno.makeTempFile();
  await Deno.writeTextFile(path, lines.join("\r\n"));
  const { out } = await run("pick_lines", [path, "9", "2"]);
  await Deno.remove(path);
  assertEquals(out, `${lines[8]}\n${lines[1]}\n`);
  assertRefuses(await run("pick_lines", [path, "1"]), path);
});

test("pick_lines stops after the last line that it needs", async () => {
  const result = await run("pick_lines", ["-", "2", "1"], {
    input: "a\nb\n",
    endless: true,
  });
  assertEquals(result, { code: 0, out: "b\na\n", err: "" });
});

test("pick_lines refuses other encodings and bad numbers", async () => {
  for (const text of ["a\nb\n", "\nb\n", "日本\n語\n"]) {
    const little = Buffer.from(text, "utf16le");
    assertRefuses(await pickLines(little, "2"), "UTF-16");
    assertRefuses(await pickLines(little.swap16(), "2"), "UTF-16");
  }
  assertRefuses(
    await pickLines(Buffer.from("a\né\n", "latin1"), "2"),
    "line 2: convert",
  );
  assertRefuses(
    await pickLines(gzipSync("a\nb\n").subarray(0, -9), "3"),
    "gzip",
  );
  for (const bad of ["0", "-1", "1.5", "x"]) {
    assertRefuses(await pickLines("a\n", bad), `line "${bad}"`);
  }
  assertRefuses(await pickLines("a\n"), "Usage");
});

test("backtrack tells definitions from calls", async () => {
  assertEquals((await run("backtrack")).out, "10\n4\n");
  const long = "x = 2; f(x, y) = x / y; " + "f(x, x) - 3 - .5; ".repeat(500);
  assertEquals((await run("backtrack", [long])).out, "-2.5\n".repeat(500));
});

test("backtrack explains what it cannot parse", async () => {
  assertRefuses(
    await run("backtrack", ["1 + (2"]),
    'Expected ")" at token 5, found the end',
  );
  assertRefuses(await run("backtrack", ["f(1)"]), "Nothing named f");
});

test("backtrack rewinds over any number of tokens", async () => {
  const names = Array.from({ length: 3000 }, (_, i) => `x${i}`);
  const program = `f(${names}) = x0 + 1; y = 4; f(${names.map(() => "y")})`;
  assertEquals((await run("backtrack", [program])).out, "5\n");
});
