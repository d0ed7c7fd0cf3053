// Draws panels of horizontal bars as SVG.

import { FLOOR, OURS } from "./group.ts";
import type { Times } from "./rows.ts";

const [PANEL_WIDTH, PANEL_HEIGHT] = [420, 190];
const [LABEL_WIDTH, BAR_WIDTH, ROW_HEIGHT] = [150, 205, 23];
const TOP = 44;

function panel([title, times]: [string, Times], place: number): string {
  const bars = Object.entries(times).sort((a, b) => a[1] - b[1]);
  const longest = bars.at(-1)![1];
  const rows = bars.map(([name, time], row) => {
    const y = 28 + row * ROW_HEIGHT;
    const width = Math.round(BAR_WIDTH * time / longest);
    const fill = { [OURS]: "#1a6fd4", [FLOOR]: "#d5d9de" }[name] ?? "#8b949e";
    const weight = name === OURS ? "bold" : "normal";
    return `<g font-weight="${weight}">
<text x="${LABEL_WIDTH - 8}" y="${y + 13}" text-anchor="end">${name}</text>
<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="17" fill="${fill}"/>
<text x="${LABEL_WIDTH + width + 6}" y="${y + 13}">${time.toFixed(1)}</text>
</g>`;
  });
  const [x, y] = [place % 2 * PANEL_WIDTH, TOP + (place >> 1) * PANEL_HEIGHT];
  return `<g transform="translate(${x} ${y})">
<text x="16" y="16" font-size="14" font-weight="bold">${title}</text>
${rows.join("\n")}
</g>`;
}

export function chart(caption: string, panels: Record<string, Times>): string {
  const entries = Object.entries(panels);
  const width = 2 * PANEL_WIDTH;
  const height = TOP + Math.ceil(entries.length / 2) * PANEL_HEIGHT - 20;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#1f2328">
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="16" y="26" font-size="13">${caption}</text>
${entries.map(panel).join("\n")}
</svg>
`;
}
