// The table of the recurrences with `type` over the same without.

import { geometricMean } from "../data.ts";
import { OUR_UNTYPED } from "../group.ts";
import { TYPED } from "../typed.ts";
import { groupsIn, race, type Runtime } from "./measure.ts";

export interface TypedRow {
  title: string;
  /** Alone and mixed, for each runtime in turn. */
  ratios: number[];
}

/**
 * The untyped side runs in a second copy of the library. In one copy, each side
 * would change what the JIT makes of the other.
 */
export async function raceTyped(runtimes: Runtime[]): Promise<TypedRow[]> {
  const rows: TypedRow[] = [];
  for (const { name, title } of TYPED) {
    const ratios = [];
    for (const runtime of runtimes) {
      const rival = `${groupsIn(runtime.twin)}#${OUR_UNTYPED}`;
      for (const args of [[name], ["mixed", name]]) {
        ratios.push((await race(runtime, rival, args)).ratio);
      }
    }
    rows.push({ title: title!, ratios });
  }
  const means = rows[0].ratios.map((_, column) =>
    geometricMean(rows.map(({ ratios }) => ratios[column]))
  );
  return [...rows, { title: "Geometric mean", ratios: means }];
}
