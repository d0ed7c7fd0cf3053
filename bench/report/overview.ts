// Sorts the rows of the tables into the kinds of work that a user chooses between.

import { ARRAY_CACHE } from "../group.ts";
import { meanRow, type ProgramRow } from "./programs.ts";

/** The rows of each table, by its name. A row without a name has the means. */
export type Tables = Record<string, ProgramRow[]>;

const TITLES = {
  cached: "Keeping every value, against an array cache",
  far: "A far term of a `simulation`, against a loop with keyframes",
  greatest: "Every term of the same, by `chunks`",
  recurrence: "A far term of the same, as a `recurrence`",
  bulk: "Records of 15 bytes, all that have come, against a hand-written loop",
  short: "The same, one at a time",
};

export type Kinds = Record<keyof typeof TITLES, ProgramRow[]>;

export function kindsIn(tables: Tables): Kinds {
  const rowsOf = (table: string, prefix = table) =>
    tables[table].filter(({ name }) => name.startsWith(`${prefix} `));
  return {
    cached: tables.programs.filter(({ rival }) => rival === ARRAY_CACHE),
    far: rowsOf("far"),
    greatest: rowsOf("greatest"),
    recurrence: rowsOf("recurrence"),
    bulk: rowsOf("lines", "bulk"),
    short: rowsOf("lines", "short"),
  };
}

/** A row of means for each kind. */
export function overview(kinds: Kinds): ProgramRow[] {
  return Object.entries(TITLES).map(([kind, title]) => {
    const rows = kinds[kind as keyof Kinds];
    return meanRow(`${title} (${rows.length})`, rows);
  });
}
