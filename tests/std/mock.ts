// The part of @std/testing/mock that the tests use.

import { strictEqual } from "node:assert";

export function spy(fn = () => {}) {
  const calls = [];
  return Object.assign(function (...args) {
    calls.push({ args });
    return fn.apply(this, args);
  }, { calls });
}

export function assertSpyCalls(spied, count) {
  strictEqual(spied.calls.length, count);
}
