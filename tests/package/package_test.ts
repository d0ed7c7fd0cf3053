import { assertEquals, assertStrictEquals } from "@std/assert";
import * as mod from "../../mod.ts";
import * as entry from "@reiterator/reiterator/multi-nth";
import denoConfig from "../../deno.json" with { type: "json" };
import npmConfig from "../../package.json" with { type: "json" };
import npmOnly from "../std/import_map.json" with { type: "json" };

Deno.test("the module exports the public API and nothing else", () => {
  assertEquals(Object.keys(mod), [
    "AsyncReiterator",
    "EvictedError",
    "Reiterator",
    "increasing",
    "memo",
    "multiNth",
    "multiNthAsync",
    "nth",
    "recurrence",
    "reiterate",
    "simulation",
  ]);
});

Deno.test("the multi-nth entry exports two of the same functions", () => {
  assertEquals(Object.keys(entry), ["multiNth", "nth"]);
  for (const name in entry) assertStrictEquals(entry[name], mod[name]);
});

Deno.test("deno.json and package.json declare the same entries", () => {
  const forNpm = Object.entries(denoConfig.exports).map(([name, source]) => {
    const built = source.replace("./", "./dist/").replace(/\.ts$/, "");
    return [name, {
      bun: source,
      types: `${built}.d.ts`,
      default: `${built}.js`,
    }];
  });
  assertEquals(Object.entries(npmConfig.exports), forNpm);
});

Deno.test("deno.json and package.json describe one package, without dependencies", () => {
  for (const field of ["name", "version", "license"]) {
    assertEquals(npmConfig[field], denoConfig[field]);
  }
  assertEquals(
    Object.keys(npmConfig).filter((key) => /dependencies/i.test(key)),
    [],
  );
});

Deno.test("the two import maps differ only in @std", () => {
  for (const [name, target] of Object.entries(npmOnly.imports)) {
    if (!name.startsWith("@std/")) {
      assertEquals(denoConfig.imports[name], target);
    }
  }
});
