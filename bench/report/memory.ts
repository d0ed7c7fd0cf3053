// Measures memory in processes of its own, and lays it out as a table.

import { DENO, run } from "../../scripts/shell.ts";
import { OURS } from "../group.ts";
import type { Memory } from "../memory.ts";
import { table, two } from "./markdown.ts";

export async function measureMemory(...args: string[]): Promise<Memory> {
  const command = [DENO, "run", "--v8-flags=--expose-gc", "bench/memory.ts"];
  return JSON.parse(await run([...command, ...args]));
}

export function memoryTable(alone: Memory, mixed: Memory): string {
  const lists = Object.keys(alone.perValue[OURS]);
  const rows = Object.keys(alone.perValue).map((name) => [
    name,
    ...lists.map((list) =>
      [alone, mixed].map(({ perValue }) => perValue[name][list].toFixed(1))
        .join("/")
    ),
  ]);
  const window = (alone.window / 1000).toFixed(1);
  return `${table(["Cache", ...lists], rows)}\n\n` +
    `With \`type: Uint8Array\`, a value takes ${two(alone.byte)} bytes. ` +
    `A cursor over floats with \`history: 64\` keeps ${window} kB in all.`;
}
