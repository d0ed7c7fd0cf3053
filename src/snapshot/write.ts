// Turns the contents of a Memo into a snapshot.

import { Speller } from "../plain/spell.ts";
import { checksumOf } from "./checksum.ts";
import {
  type Beginning,
  type Contents,
  LONGEST_LIST,
  optionsOf,
  VERSION,
  type Version2,
} from "./format.ts";

export function writeSnapshot(
  contents: Contents,
  beginning: Beginning | undefined,
): Version2 {
  const { evaluated, oldest, prefixEnd, prefix, saved, newest } = contents;
  const longest = Math.max(prefix.length, saved.length, newest.length);
  if (longest > LONGEST_LIST) {
    throw new RangeError(
      `Cannot take a snapshot of ${longest} values: the engine cannot hold ` +
        `over ${LONGEST_LIST} in one, so read them in pieces with chunks()`,
    );
  }
  const { simulation } = contents;
  const speller = new Speller();
  const fields = {
    version: VERSION,
    evaluated: evaluated + 0, // Adding 0 turns -0 into 0.
    ...optionsOf(contents),
    oldest,
    prefixEnd: prefixEnd + 0,
    beginningEnd: beginning?.end ?? null,
    comparedFrom: contents.comparedFrom,
    prefix: speller.list(prefix),
    saved: speller.list(saved),
    newest: speller.list(newest),
    beginning: speller.list(beginning?.last ?? []),
    ...simulation && {
      states: speller.list(simulation.states),
      sums: speller.list(simulation.sums),
    },
    objects: speller.objects,
    others: speller.others,
  } as const;
  return { ...fields, checksum: checksumOf(fields) };
}
