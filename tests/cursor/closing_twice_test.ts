// A second `close()` on an AsyncReiterator answers as the first one did.

import { assertEquals } from "@std/assert";
import { AsyncReiterator } from "../../mod.ts";
import { settled, test } from "../helpers.ts";

/** A cursor whose clean-up fails when `fail` is called, and not before. */
function open(history) {
  const { promise, reject } = Promise.withResolvers();
  const source = { next() {}, return: () => promise };
  return { first: new AsyncReiterator(source, { history }), fail: reject };
}

/** Closes each cursor, and gives a list that says how each call stands. */
function closeEach(cursors) {
  const states = cursors.map(() => "waiting");
  for (const [i, cursor] of cursors.entries()) {
    cursor.close().then(() => "resolved", String).then((s) => states[i] = s);
  }
  return states;
}

test("the last branch, and each trunk that it closed, wait and reject", async () => {
  for (const history of [undefined, 0]) {
    // A long chain of trunks is shortened, which must not show.
    for (let depth = 1; depth <= 6; depth++) {
      const { first, fail } = open(history);
      const chain = [first];
      const siblings = [];
      while (chain.length <= depth) {
        const [sibling, branch] = chain[0].tee();
        await sibling.close();
        siblings.push(sibling);
        chain.unshift(branch);
      }
      const cursors = [chain[0], ...chain];
      const states = closeEach(cursors);
      await settled();
      assertEquals(states, cursors.map(() => "waiting"));
      fail("failed");
      const later = closeEach([...cursors, ...siblings]);
      await settled();
      assertEquals(states, cursors.map(() => "failed"));
      assertEquals(later, [...states, ...siblings.map(() => "resolved")]);
    }
  }
});
