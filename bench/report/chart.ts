// Draws the ratios of the programs as horizontal bars, in SVG.

const SERIES = [
  ["#1a6fd4", "alone in its process"],
  ["#f0a030", "mixed: after twelve kinds of value"],
];
const [WIDTH, LEFT, BARS, TOP, ROW, BAR] = [940, 490, 400, 86, 34, 13];

function text(x: number, y: number, words: string, style = ""): string {
  return `<text x="${x}" y="${y}" ${style}>${words}</text>`;
}

function box(x: number, y: number, width: number, fill: string): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${BAR}" fill="${fill}"/>`;
}

/** Each row is a label, and a ratio for each series. */
export function chart(caption: string, rows: [string, number[]][]): string {
  const longest = Math.max(1, ...rows.flatMap(([, ratios]) => ratios));
  const scale = (ratio: number) => Math.round(BARS * ratio / longest);
  const height = TOP + rows.length * ROW + 8;
  const level = LEFT + scale(1);
  const line = `M${level} ${TOP - 8}V${height - 8}`;
  const legend = SERIES.flatMap(([fill, meaning], i) => [
    box(16 + 170 * i, 40, BAR, fill),
    text(35 + 170 * i, 51, meaning),
  ]);
  const bars = rows.flatMap(([label, ratios], row) => [
    text(
      LEFT - 8,
      TOP + row * ROW + BAR + 4,
      label.replaceAll("`", ""),
      'text-anchor="end"',
    ),
    ...ratios.flatMap((ratio, i) => {
      const y = TOP + row * ROW + i * BAR;
      return [
        box(LEFT, y, scale(ratio), SERIES[i][0]),
        text(LEFT + BARS + 12, y + 11, ratio.toFixed(2)),
      ];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(16, 26, caption, 'font-size="14" font-weight="bold"'),
    ...legend,
    ...bars,
    `<path d="${line}" stroke="#1f2328" stroke-dasharray="4 3"/>`,
    text(level, TOP - 14, "1 = as fast as the rival", 'text-anchor="middle"'),
    "</svg>\n",
  ].join("\n");
}
