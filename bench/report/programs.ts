// Races whole programs on each runtime, and lays out the ratios as a table.

import { geometricMean } from "../data.ts";
import { type Group, type Method, METHODS, OURS } from "../group.ts";
import { inTree, race } from "../race.ts";
import type { Runtime } from "../runtimes.ts";

/** The ratios of one runtime and method. */
export type Cell = [alone: number, mixed: number];

export interface ProgramRow {
  title: string;
  rival: string;
  /** For each runtime in turn, its first run and then warm. */
  cells: Cell[];
}

export function rivalsIn(group: Group): string[] {
  const { contestants } = group.race("warm");
  return Object.keys(contestants).filter((name) => name !== OURS);
}

export function columnsFor(runtimes: Runtime[]): string[] {
  return runtimes.flatMap(({ name }) => [name.split(" ")[0], "warm"]);
}

/** A row for each group, and a last one with the geometric means. */
export async function racePrograms(
  groups: Group[],
  runtimes: Runtime[],
  folder: string,
): Promise<ProgramRow[]> {
  const rows = await Promise.all(groups.map(async (group) => {
    const [rival] = rivalsIn(group);
    const ratio = async (runtime: Runtime, method: Method, args: string[]) => {
      const isHeadline = runtime === runtimes[0] && method === "first run";
      const entry = { runtime, method, args, sides: inTree(folder, rival) };
      return (await race(entry, isHeadline ? 5 : 3)).ratio;
    };
    const cells = runtimes.flatMap((runtime) =>
      METHODS.map((method) =>
        Promise.all([
          ratio(runtime, method, [group.name]),
          ratio(runtime, method, ["mixed", group.name]),
        ])
      )
    );
    return { title: group.title!, rival, cells: await Promise.all(cells) };
  }));
  const mean = (column: number, half: number) =>
    geometricMean(rows.map(({ cells }) => cells[column][half]));
  const cells = rows[0].cells.map((_, i): Cell => [mean(i, 0), mean(i, 1)]);
  return [...rows, { title: "Geometric mean", rival: "", cells }];
}
