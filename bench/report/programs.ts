// Races whole programs on each runtime, and lays out the ratios as a table.

import { geometricMean } from "../data.ts";
import { type Group, type Method, OURS } from "../group.ts";
import { inTree, race } from "../race.ts";
import type { Runtime } from "../runtimes.ts";
import { two } from "./markdown.ts";

/** The ratios of one runtime and method. */
type Cell = [alone: number, mixed: number];

export interface ProgramRow {
  name: string;
  title: string;
  rival: string;
  /** One for each column. */
  cells: Cell[];
}

export function rivalsIn(group: Group): string[] {
  const { contestants } = group.race("warm");
  return Object.keys(contestants).filter((name) => name !== OURS);
}

export interface Column {
  runtime: Runtime;
  method: Method;
  heats: number;
}

/** The first is the headline. */
export function columnsFor([deno, ...others]: Runtime[]): Column[] {
  const method: Method = "first run";
  return [
    { runtime: deno, method, heats: 5 },
    { runtime: deno, method: "warm", heats: 3 },
    ...others.map((runtime) => ({ runtime, method, heats: 3 })),
  ];
}

export function heading({ runtime, method }: Column): string {
  return `${runtime.name.split(" ")[0]}, ${method}`;
}

/** A row of a table. It has the name that `bench:against` knows the program by. */
export function cellsOf({ name, title, cells }: ProgramRow): string[] {
  const pairs = cells.map((cell) => cell.map(two).join("/"));
  return [name ? `\`${name}\`: ${title}` : title, ...pairs];
}

/** A row for each group, and a last one with the geometric means. */
export async function racePrograms(
  groups: Group[],
  columns: Column[],
  folder: string,
): Promise<ProgramRow[]> {
  const rows = await Promise.all(groups.map(async (group) => {
    const [rival] = rivalsIn(group);
    const sides = inTree(folder, rival);
    const cells = columns.map(({ runtime, method, heats }) => {
      const ratio = async (...args: string[]) =>
        (await race({ runtime, method, args, sides }, heats)).ratio;
      return Promise.all([ratio(group.name), ratio("mixed", group.name)]);
    });
    return {
      name: group.name,
      title: group.title!,
      rival,
      cells: await Promise.all(cells),
    };
  }));
  return [...rows, meanRow("Geometric mean", rows)];
}

/** A row with the geometric mean of each ratio. */
export function meanRow(title: string, rows: ProgramRow[]): ProgramRow {
  const mean = (column: number, half: number) =>
    geometricMean(rows.map(({ cells }) => cells[column][half]));
  const cells = rows[0].cells.map((_, i): Cell => [mean(i, 0), mean(i, 1)]);
  return { name: "", title, rival: "", cells };
}
