// Every release must open these files.

import { assertEquals } from "@std/assert";
import { memo } from "../../mod.ts";
import { test } from "../helpers.ts";
import { assertAgrees } from "../model/property.ts";
import { SAMPLES } from "./samples.ts";

for (const [name, [rule, options, end]] of Object.entries(SAMPLES)) {
  const path = new URL(`version_1/${name}.json`, import.meta.url);
  const stored = () => JSON.parse(Deno.readTextFileSync(path));

  test(`the stored snapshot ${name}.json gives the terms of its rule`, () => {
    const calls = [];
    const counting = (n, self) => (calls.push(n), rule(n, self));
    const m = memo(counting, { ...options, resume: stored() });
    assertEquals([m.evaluated, m.has(end), calls], [end, true, [end]]);

    const { history, checkpoint, oldest = 0 } = options;
    const start = history && !checkpoint ? end - history : oldest;
    const whole = { ...options, checkpoint: undefined, history: 9999 };
    const expected = memo(rule, whole).slice(start, end + 30);
    assertAgrees(m.slice(start, end + 30), expected, "The terms");
  });

  test(`a new snapshot is still written as ${name}.json was`, () => {
    const m = memo(rule, options);
    m.at(end - 1);
    assertAgrees(m.snapshot(), stored(), "The snapshot");
  });
}
