import { assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { range, test } from "./helpers.ts";

/** Runs an example. With `endless`, its standard input is never closed. */
async function run(name, args = [], { input = "", endless = false } = {}) {
  const path = fileURLToPath(
    new URL(`../examples/${name}.ts`, import.meta.url),
  );
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-read", path, ...args],
    env: { NO_COLOR: "1" },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const writer = child.stdin.getWriter();
  // The example may exit before it has read everything.
  const ignore = () => {};
  await writer.write(Buffer.from(input)).catch(ignore);
  if (!endless) await writer.close().catch(ignore);
  const { code, stdout, stderr } = await child.output();
  if (endless) await writer.close().catch(ignore);
  return { code, out: `${Buffer.from(stdout)}`, err: `${Buffer.from(stderr)}` };
}

function assertRefuses({ code, err }, words) {
  expect(err).toContain(words);
  assertEquals([code, err.trimEnd().split("\n").length], [1, 1]);
}

test("primes finds the default positions, and pulls each prime once", async () => {
  const { code, out } = await run("primes");
  expect(out).toMatch(/ 10 is 29 +pulled +8 /);
  expect(out).toMatch(/ 1,000 is 7,919 +pulled +990 /);
  expect(out).toMatch(/ 1,000,000 is 15,485,863 +pulled +999,000 /);
  expect(out).toMatch(/random reads average 7,[45]\d\d,\d+ +pulled +0 /);
  assertEquals(code, 0);
});

test("primes takes other positions, and refuses bad ones", async () => {
  const { out } = await run("primes", ["10_000", "1", "3"]);
  assertEquals(out.match(/is [\d,]+/g), ["is 104,729", "is 2", "is 5"]);
  for (const bad of ["0", "-1", "1.5", "ten", "", "100000001"]) {
    assertRefuses(await run("primes", ["5", bad]), `"${bad}": a position is`);
  }
});

const pickLines = (input, ...numbers) =>
  run("pick_lines", ["-", ...numbers], { input });

test("pick_lines gives the same lines however they end", async () => {
  for (
    const input of ["é\n\nz\n", "é\r\n\r\nz\r\n", "\ufeffé\n\nz\n", "é\n\nz"]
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
  for (const text of ["\ufeffa\nb\n", "a\nb\n", "\nb\n", "\ufeff日本\n語\n"]) {
    const little = Buffer.from(text, "utf16le");
    assertRefuses(await pickLines(little, "2"), "UTF-16");
    assertRefuses(await pickLines(little.swap16(), "2"), "UTF-16");
  }
  assertRefuses(
    await pickLines(Buffer.from("a\né\n", "latin1"), "2"),
    "line 2: convert",
  );
  assertRefuses(await pickLines("a\rb\r", "1"), "CR alone");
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
  assertRefuses(
    await run("backtrack", [`f(${"x, ".repeat(40)}x)`]),
    "more than 64 tokens",
  );
});
