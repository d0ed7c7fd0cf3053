// The part of @std/assert that the tests use, for machines that cannot reach JSR.
//
// A test must mean the same with this and with the real package:
//
// - Deep equality in @std treats 0 and -0 alike, and cannot see into an iterator. Use
//   `assertStrictEquals` or our `assertSame` for numbers, and spread an iterator first.
// - For a thrown value that is not an Error, use `thrownBy`.

import * as node from "node:assert";

type ErrorClass = abstract new (...args: never[]) => Error;
type Compare = (actual: unknown, expected: unknown, message?: string) => void;

export const assert: (value: unknown, message?: string) => void = node.ok;
export const assertEquals: Compare = node.deepStrictEqual;
export const assertStrictEquals: Compare = node.strictEqual;

function matching(error: unknown, type?: ErrorClass, part = ""): unknown {
  if (type && !(error instanceof type && error.message.includes(part))) {
    node.fail(`Expected a ${type.name} that says "${part}", got ${error}`);
  }
  return error;
}

export function assertThrows(
  fn: () => unknown,
  type?: ErrorClass,
  part?: string,
): unknown {
  try {
    fn();
  } catch (error) {
    return matching(error, type, part);
  }
  node.fail("Expected the function to throw");
}

export function assertRejects(
  fn: () => Promise<unknown>,
  type?: ErrorClass,
  part?: string,
): Promise<unknown> {
  return fn().then(
    () => node.fail("Expected the promise to reject"),
    (error) => matching(error, type, part),
  );
}
