// Turns the contents of a Memo into a snapshot.

import { type Contents, optionsOf, VERSION, type Version1 } from "./format.ts";
import { LONGEST_LIST, writeList } from "./runs.ts";

export function writeSnapshot(contents: Contents): Version1 {
  const { evaluated, oldest, prefixEnd, prefix, saved, newest } = contents;
  const longest = Math.max(prefix.length, saved.length, newest.length);
  if (longest > LONGEST_LIST) {
    throw new RangeError(
      `Cannot take a snapshot of ${longest} values: the engine cannot hold ` +
        `over ${LONGEST_LIST} in one, so read them in pieces with chunks()`,
    );
  }
  return {
    version: VERSION,
    evaluated: evaluated + 0, // Adding 0 turns -0 into 0.
    ...optionsOf(contents),
    oldest,
    prefixEnd: prefixEnd + 0,
    prefix: writeList(prefix),
    saved: writeList(saved),
    newest: writeList(newest),
  };
}
