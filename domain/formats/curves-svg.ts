import { schemeTableau10 } from 'd3-scale-chromatic';
import { plotScale, type PlotScale } from './plot-scale.ts';
import { escapeXml, XML_DECLARATION } from './text.ts';

export interface Curve {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  style?: 'line' | 'points';
}

export interface CurvePanel {
  title: string;
  x: { label: string; log?: boolean };
  y: { label: string; log?: boolean };
  series: Curve[];
  /** Dashed vertical lines, such as edits. */
  marks?: { x: number; label: string }[];
}

type Point = [number, number];

const WIDTH = 720;
const [LEFT, RIGHT, TOP, BOTTOM] = [88, 696, 36, 256];
const [LEGEND_TOP, LEGEND_ROW, CHARACTER_WIDTH] = [BOTTOM + 58, 18, 6.6];
const [INK, MUTED, GRID, ALARM] = ['#1e293b', '#64748b', '#e2e8f0', '#dc2626'];
const COLUMNS_PER_PIXEL = 2;

/** A stand-alone picture with the panels one above another. */
export function curvesSvg(panels: readonly CurvePanel[]): string {
  let height = 0;
  const groups = panels.map((panel) => {
    const { entries, rows } = legend(panel.series);
    const group = `<g transform="translate(0 ${height})">\n${drawPanel(panel)}\n${entries}\n</g>`;
    height += LEGEND_TOP + rows * LEGEND_ROW;
    return group;
  });
  return `${XML_DECLARATION}
<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="12" fill="${INK}">
<rect width="100%" height="100%" fill="#fff"/>
${groups.join('\n')}
</svg>
`;
}

const pixel = (value: number) => Number(value.toFixed(2));
const colourOf = (index: number) => schemeTableau10[index % schemeTableau10.length];
const text = (x: number, y: number, content: string, attributes = '') =>
  `<text x="${pixel(x)}" y="${pixel(y)}" ${attributes}>${escapeXml(content)}</text>`;
const vertical = (x: number) => `M${pixel(x)} ${TOP}V${BOTTOM}`;

function drawPanel({ title, x, y, series, marks = [] }: CurvePanel): string {
  const across = plotScale(
    series.map((it) => it.x),
    [LEFT, RIGHT],
    x,
  );
  const up = plotScale(
    series.map((it) => it.y),
    [BOTTOM, TOP],
    { ...y, padding: 0.05 },
  );
  const gridLines = [
    ...across.ticks.map((tick) => vertical(tick.position)),
    ...up.ticks.map((tick) => `M${LEFT} ${pixel(tick.position)}H${RIGHT}`),
  ];
  const shownMarks = marks.filter((it) => across.at(it.x) >= LEFT && across.at(it.x) <= RIGHT);
  return [
    text(LEFT, TOP - 12, title, 'font-size="14" font-weight="600"'),
    `<path d="${gridLines.join('')}" stroke="${GRID}"/>`,
    `<path d="M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}" stroke="${MUTED}" fill="none"/>`,
    ...across.ticks.map((it) =>
      text(it.position, BOTTOM + 17, it.label, `text-anchor="middle" fill="${MUTED}"`),
    ),
    ...up.ticks.map((it) =>
      text(LEFT - 7, it.position + 4, it.label, `text-anchor="end" fill="${MUTED}"`),
    ),
    text((LEFT + RIGHT) / 2, BOTTOM + 36, x.label, 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 17, y.label, 'text-anchor="middle" transform="rotate(-90)"'),
    ...shownMarks.map(
      (it) =>
        `<path d="${vertical(across.at(it.x))}" stroke="${MUTED}" stroke-dasharray="3 3"><title>${escapeXml(it.label)}</title></path>`,
    ),
    ...series.map((curve, index) => drawCurve(curve, colourOf(index), across, up)),
  ].join('\n');
}

/** A value that cannot be shown breaks the line. One that is not finite also leaves a red tick. */
function drawCurve({ x, y, style }: Curve, colour: string, across: PlotScale, up: PlotScale) {
  const stretches: Point[][] = [[]];
  const alarms = new Set<number>();
  for (let index = 0; index < x.length; index++) {
    const point: Point = [across.at(x[index]), up.at(y[index] ?? NaN)];
    if (point.every(Number.isFinite)) stretches.at(-1)!.push(point);
    else if (stretches.at(-1)!.length > 0) stretches.push([]);
    if (!Number.isFinite(y[index]) && Number.isFinite(point[0])) alarms.add(Math.round(point[0]));
  }
  const pieces = style === 'points' ? stretches.flat().map((it) => [it]) : stretches.map(thinned);
  const moves = pieces
    .filter((points) => points.length > 0)
    .map((points) => `M${points.map((it) => it.map(pixel).join(' ')).join('L')}h0`);
  const ticks = [...alarms].map((position) => `M${position} ${BOTTOM}v-6`).join('');
  const line = stroke([...new Set(moves)].join(''), colour, style);
  return ticks
    ? `${line}\n<path d="${ticks}" stroke="${ALARM}"><title>not finite</title></path>`
    : line;
}

function stroke(path: string, colour: string, style: Curve['style']): string {
  const width = style === 'points' ? 5 : 1.6;
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round" stroke-linejoin="round"/>`;
}

/** Keeps the first, lowest, highest and last point of each narrow column, so no spike is lost. */
function thinned(points: Point[]): Point[] {
  const column = (index: number) => Math.round(points[index][0] * COLUMNS_PER_PIXEL);
  const kept: Point[] = [];
  for (let first = 0; first < points.length;) {
    let [lowest, highest, last] = [first, first, first];
    while (last + 1 < points.length && column(last + 1) === column(first)) {
      last++;
      if (points[last][1] < points[lowest][1]) lowest = last;
      if (points[last][1] > points[highest][1]) highest = last;
    }
    const chosen = [...new Set([first, lowest, highest, last])].sort((a, b) => a - b);
    kept.push(...chosen.map((index) => points[index]));
    first = last + 1;
  }
  return kept;
}

function legend(series: Curve[]): { entries: string; rows: number } {
  if (series.length < 2) return { entries: '', rows: 0 };
  let [left, row] = [LEFT, 0];
  const entries = series.map(({ label, style }, index) => {
    const width = 40 + label.length * CHARACTER_WIDTH;
    if (left > LEFT && left + width > WIDTH) [left, row] = [LEFT, row + 1];
    const [x, y] = [pixel(left), LEGEND_TOP + row * LEGEND_ROW];
    left += width;
    const swatch = style === 'points' ? `M${x + 8} ${y - 4}h0` : `M${x} ${y - 4}h16`;
    return stroke(swatch, colourOf(index), style) + text(x + 22, y, label);
  });
  return { entries: entries.join('\n'), rows: row + 1 };
}
