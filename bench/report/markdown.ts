// Writes figures into the docs.

import { ROOT } from "../../scripts/shell.ts";

export const two = (n: number): string => n.toFixed(2);

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "-"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`. */
export async function fillIn(
  path: string,
  parts: Record<string, string>,
): Promise<void> {
  let text = await Deno.readTextFile(`${ROOT}/${path}`);
  for (const [name, content] of Object.entries(parts)) {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    text = text.replace(
      new RegExp(`${open}.*${close}`, "s"),
      () => `${open}\n\n${content}\n\n${close}`,
    );
  }
  await Deno.writeTextFile(`${ROOT}/${path}`, text);
}

/** The lowest and the highest of some numbers, or just one if they agree. */
export function range(numbers: number[]): string {
  const ends = [Math.min(...numbers), Math.max(...numbers)];
  return [...new Set(ends.map((n) => n.toFixed(1)))].join("–");
}
