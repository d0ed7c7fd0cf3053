import { checksumOf } from "../../src/snapshot/checksum.ts";

export const throughJson = (value) => JSON.parse(JSON.stringify(value));

/** The ways in which a snapshot may reach the Memo that resumes it. */
export const CARRIERS = {
  JSON: throughJson,
  structuredClone: (value) => structuredClone(value),
  "no serialiser": (value) => value,
};

/** The options for each kind of recurrence. */
export const KINDS = [{}, { history: 2 }, { history: 2, checkpoint: 10 }];

/** The primitives that JSON changes, and those that look like their spellings. */
export const ODD_PRIMITIVES = [
  ...[NaN, Infinity, -Infinity, -0, 0, 0.1, 5e-324, 2 ** 53],
  ...[0n, -1n, 2n ** 70n, undefined, null, true, false],
  ...["", "NaN", "-0", "12", "\ud800", "é"],
];

/** A sample as that version of the format has stored it. */
export function storedAs(version, name) {
  const path = new URL(`version_${version}/${name}.json`, import.meta.url);
  return JSON.parse(Deno.readTextFileSync(path));
}

/** The snapshot with the checksum that its contents call for. */
export const resealed = (fields) => ({
  ...fields,
  checksum: checksumOf(fields),
});
