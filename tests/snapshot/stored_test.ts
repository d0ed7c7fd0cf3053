// Every release must open these files.

import { assertEquals, assertThrows } from "@std/assert";
import { memo, simulation } from "../../mod.ts";
import { range, test } from "../helpers.ts";
import { assertAgrees } from "../model/property.ts";
import { storedAs, throughJson } from "./helpers.ts";
import {
  CHANGED_BY_JSON,
  NEWER_SAMPLES,
  SAMPLES,
  SIMULATIONS,
} from "./samples.ts";

const VERSIONS = [[1, SAMPLES], [2, { ...SAMPLES, ...NEWER_SAMPLES }]];

for (const [version, samples] of VERSIONS) {
  for (const [name, sample] of Object.entries(samples)) {
    const [rule, options, computed, end = computed] = sample;

    test(`version_${version}/${name}.json gives the terms of its rule`, () => {
      const { history, checkpoint, oldest = 0, prefix } = options;
      const start = history && !checkpoint ? end - history : oldest;
      const expected = memo(rule, {
        ...options,
        prefix: prefix?.slice(0, end - oldest),
        checkpoint: undefined,
        history: 9999,
      }).slice(start, end + 6);

      for (const verify of [true, false]) {
        const calls = [];
        const counting = (n, self) => (calls.push(n), rule(n, self));
        const resume = storedAs(version, name);
        const m = memo(counting, { ...options, resume, verify });
        assertEquals([m.evaluated, calls.length, m.has(end)], [end, 0, true]);
        if (!checkpoint || !verify) assertEquals(calls, [end]);
        assertAgrees(m.slice(start, end + 6), expected, "The terms");
      }
    });

    if (version === 1) continue;
    test(`a new snapshot is still written as ${name}.json was`, () => {
      const m = memo(rule, options);
      m.at(computed - 1);
      assertAgrees(m.snapshot(end), storedAs(version, name), "The snapshot");
    });
  }
}

for (const [name, [fill, options, end]] of Object.entries(SIMULATIONS)) {
  test(`version_2/${name}.json gives the terms of its fill`, () => {
    const expected = new (options.type ?? Float64Array)(end + 6);
    fill(expected, structuredClone(options.state));
    const m = simulation(fill, { ...options, resume: storedAs(2, name) });
    assertEquals(m.evaluated, end);
    assertAgrees(m.slice(0, end + 6), expected, "The terms");
  });

  test(`a new snapshot is still written as ${name}.json was`, () => {
    const m = simulation(fill, options);
    m.at(end - 1);
    assertAgrees(m.snapshot(), storedAs(2, name), "The snapshot");
  });
}

for (const [name, [rule, options, end]] of Object.entries(CHANGED_BY_JSON)) {
  const xs = (m) => range(0, 40).reverse().map((i) => m.at(i).x);
  const expected = xs(memo(rule, options));

  test(`version_1/${name}.json opens, although JSON changed its objects`, () => {
    const m = memo(rule, { ...options, resume: storedAs(1, name) });
    assertEquals([m.evaluated, xs(m)], [end, expected]);
  });

  test(`version_1/${name}.json still opens once it is saved again`, () => {
    const carry = name === "instances" ? (x) => x : throughJson;
    for (const cut of range(1, 22)) {
      let resume = storedAs(1, name);
      for (const last of [cut, 22]) {
        const m = memo(rule, { ...options, resume, stretches: 1 });
        m.at(last);
        resume = carry(m.snapshot(last));
      }
      assertEquals(xs(memo(rule, { ...options, resume })), expected);
    }
  });
}

test("the objects that follow a snapshot of version 1 are compared", () => {
  const [rule, options] = CHANGED_BY_JSON.harmless;
  const drifting = (n, self) => ({ ...rule(n, self), id: Math.random() });
  const resume = storedAs(1, "harmless");
  const m = memo(drifting, { ...options, resume });
  m.at(99);
  assertEquals(m.at(12).x, 78);
  assertThrows(() => m.at(16), Error, "at index 19 in .id");
  const cut = memo(drifting, { ...options, resume: m.snapshot(8) });
  cut.at(99);
  assertThrows(() => cut.at(8), Error, "at index 11 in .id");
});

test("version 1 has no prefix to compare, then or later, but its numbers are", () => {
  const [rule, options] = SAMPLES.checkpoint;
  const other = { ...options, prefix: [7] };
  const resume = storedAs(1, "checkpoint");
  const again = throughJson(memo(rule, { ...other, resume }).snapshot());
  assertEquals(memo(rule, { ...other, resume: again }).at(44), 124);
  const changed = memo((n, f) => rule(n, f) + 1, { ...options, resume });
  assertThrows(() => changed.at(45), Error, "another rule");
});
