import { setImmediate as nextTurn } from 'node:timers/promises';
import { ticks, tickStep } from 'd3-array';
import { formatNumber } from '../../../domain/format-number.ts';
import type { Components } from '../../../domain/geometry/components.ts';
import { isosurface } from '../../../domain/geometry/isosurface.ts';
import { localThickness } from '../../../domain/geometry/local-thickness.ts';
import { meshMeasures } from '../../../domain/geometry/triangle-mesh.ts';
import { LENGTH_UNITS } from '../../../domain/length-units.ts';
import type { Notice, Readout, Report } from '../../../domain/models/definition.ts';
import { regionName, type ScaffoldSpec } from '../../../domain/models/scaffold/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { mainPieces, poreSpaces, solidPieces } from './clean-up.ts';
import { curvatureSamples, meanAndSpread } from './curvature.ts';
import type { Zones } from './merge.ts';
import type { OuterShape } from './outer-shape.ts';
import { measuredVoxels, poreShares, regionMeans } from './porosity.ts';

interface ReportInput {
  spec: ScaffoldSpec;
  /** The relaxed lattice and its curvature, before the Booleans. */
  lattice: Float32Array;
  curvature: Float32Array;
  /** The finished scaffold. */
  phi: Float32Array;
  droppedShare: number;
  zones: Zones;
  outer?: OuterShape;
  bodies?: Components;
}

interface Findings {
  title: string;
  rows: Readout[];
  notices?: Notice[];
  histograms?: Report['histograms'];
}

const LEAST_WALL_VOXELS = 3;
const NOTABLE_LOSS = 0.05;
const NOTABLE_POROSITY_ERROR = 0.01;
const HISTOGRAM_BINS = 40;

const percent = (share: number) => `${formatNumber(100 * share, 3)}%`;
const warning = (path: string, message: string, suggestion?: unknown): Notice => ({
  level: 'warning',
  path,
  message,
  suggestion,
});

export async function scaffoldReport(input: ReportInput): Promise<Report> {
  const findings: Findings[] = [];
  for (const find of [porosities, surface, sizes, connectivity]) {
    findings.push(await find(input));
    await nextTurn();
  }
  return {
    sections: findings.map(({ title, rows }) => ({
      title,
      rows: rows.filter((row) => Number.isFinite(row.value)),
    })),
    histograms: findings.flatMap((it) => it.histograms ?? []),
    notices: [...(input.outer?.notices ?? []), ...findings.flatMap((it) => it.notices ?? [])],
  };
}

function porosities({ spec, lattice, zones, outer }: ReportInput): Findings {
  const grid = resolveGrid(spec.grid);
  const isMeasured = measuredVoxels(zones, spec.regions, grid, outer?.envelope);
  const [achieved, targets] = [poreShares(lattice, grid.cells), zones.targets].map((values) =>
    regionMeans(values, zones.owners, isMeasured, spec.regions.length),
  );
  const hasTargets = !spec.initialFields?.psi;
  const notices = spec.regions.flatMap((region, index) => {
    const [name, path] = [regionName(region, index), `regions.${index}`];
    if (Number.isNaN(achieved[index]))
      return [warning(path, `${name} is empty: it is covered, or lies outside the shape.`)];
    const isMissed = Math.abs(achieved[index] - targets[index]) > NOTABLE_POROSITY_ERROR;
    if (!isMissed || !hasTargets) return [];
    const miss = `${name} is ${percent(achieved[index])} pore against a target of ${percent(targets[index])}`;
    return spec.params.correctPorosity
      ? [
          warning(
            `${path}.porosity`,
            `${miss}. If that stays once relaxed, give its cell more voxels.`,
          ),
        ]
      : [warning('params.correctPorosity', `${miss}. The porosity correction is off.`, true)];
  });
  const rows = spec.regions.map((region, index) => ({
    title: regionName(region, index),
    value: 100 * achieved[index],
    unit: '%',
    description: hasTargets ? `The target is ${percent(targets[index])}.` : undefined,
  }));
  return { title: 'Porosity', rows, notices };
}

function surface({ spec, phi, lattice, curvature, outer }: ReportInput): Findings {
  const grid = resolveGrid(spec.grid);
  const { symbol } = LENGTH_UNITS[spec.unit];
  const { area } = meshMeasures(isosurface(phi, grid, { level: 0.5, capped: false, sloped: true }));
  const volume =
    poreShares(phi, grid.cells).reduce((sum, share) => sum + 1 - share, 0) * grid.cellVolume;
  const samples = curvatureSamples(
    lattice,
    curvature,
    grid.cells,
    (cell) => outer?.envelope[cell] !== 0,
  );
  samples.values = samples.values.map((value) => value / grid.h);
  const { mean, spread } = meanAndSpread(samples);
  const unit = `1/${symbol}`;
  const range = [mean - 4 * spread, mean + 4 * spread];
  return {
    title: 'Surface',
    rows: [
      {
        title: 'Surface area',
        value: area,
        unit: `${symbol}²`,
        description: 'Without the faces on the walls of the grid.',
      },
      { title: 'Solid volume', value: volume, unit: `${symbol}³` },
      {
        title: 'Mean curvature',
        value: mean,
        unit,
        description: 'The sum of the principal curvatures; negative on a ball.',
      },
      {
        title: 'Spread of curvature',
        value: spread,
        unit,
        description: 'Its standard deviation over the surface.',
      },
    ],
    histograms: histogram('Curvature', unit, range, samples.values, samples.weights),
  };
}

async function sizes({ spec, phi, outer }: ReportInput): Promise<Findings> {
  const grid = resolveGrid(spec.grid);
  const { symbol: unit } = LENGTH_UNITS[spec.unit];
  const isInShape = (cell: number) => !outer || outer.ceiling[cell] > 0.5;
  const diameters = await localThickness(phi, grid, 0.5, isInShape);
  const [walls, pores] = [true, false].map((isSolid) =>
    diameters
      .filter((size, cell) => size > 0 && phi[cell] > 0.5 === isSolid && isInShape(cell))
      .sort(),
  );
  const quantile = (sorted: Float32Array, share: number) =>
    sorted[Math.floor(share * sorted.length)];
  const description = 'The median diameter of the largest ball that fits around a point.';
  const thinnest = quantile(walls, 0.05);
  const voxels = quantile(walls, 0.25) / Math.max(...grid.spacing);
  const isTooThin = voxels < LEAST_WALL_VOXELS;
  return {
    title: 'Walls and pores',
    rows: [
      { title: 'Wall thickness', value: quantile(walls, 0.5), unit, description },
      {
        title: 'Thinnest walls',
        value: thinnest,
        unit,
        description: '5% of the solid is thinner.',
      },
      { title: 'Pore size', value: quantile(pores, 0.5), unit, description },
      {
        title: 'Narrowest pores',
        value: quantile(pores, 0.05),
        unit,
        description: '5% of the pore space is narrower.',
      },
    ],
    notices: isTooThin
      ? [
          warning(
            'grid.cells',
            `The design is under-resolved: a quarter of its solid is under ${LEAST_WALL_VOXELS} voxels thick. Enlarge the cells or refine the grid.`,
          ),
        ]
      : [],
  };
}

function connectivity({ spec, phi, bodies, droppedShare }: ReportInput): Findings {
  const { cells } = resolveGrid(spec.grid);
  const pieces = solidPieces(phi, cells);
  const pores = poreSpaces(phi, cells);
  const main = [...mainPieces(pieces, bodies)];
  const solidVoxels = pieces.sizes.reduce((sum, size) => sum + size, 0);
  const looseShare = 1 - main.reduce((sum, piece) => sum + pieces.sizes[piece], 0) / solidVoxels;
  const sealed = pores.touchesWall.filter((isOpen) => !isOpen).length;
  const remedy = 'Lower the porosity, or give each cell more voxels.';
  const notices = [
    solidVoxels === 0 &&
      warning('regions', 'Nothing is solid. Check the outer shape and the cell sizes.'),
    looseShare > 0 &&
      warning(
        'params.dropIslands',
        `The design falls apart into ${pieces.sizes.length} pieces, and ${percent(looseShare)} of the solid is loose. ${looseShare > NOTABLE_LOSS ? remedy : 'The islands can be dropped.'}`,
        true,
      ),
    droppedShare > NOTABLE_LOSS &&
      warning(
        'regions',
        `The design falls apart: ${percent(droppedShare)} of the solid was loose and has been dropped. ${remedy}`,
      ),
    main.length > 1 && warning('booleans', `The outer shape has ${main.length} separate bodies.`),
    sealed > 0 &&
      warning(
        'params.fillCavities',
        `Sealed pores would trap resin or powder; there are ${sealed}.`,
        true,
      ),
  ];
  return {
    title: 'Connectivity',
    rows: [
      { title: 'Solid pieces', value: pieces.sizes.length },
      {
        title: 'Largest piece',
        value: (100 * pieces.sizes.reduce((a, b) => Math.max(a, b), 0)) / solidVoxels,
        unit: '%',
      },
      { title: 'Pore spaces', value: pores.sizes.length },
      { title: 'Sealed pores', value: sealed },
      {
        title: 'Dropped as islands',
        value: spec.params.dropIslands ? 100 * droppedShare : NaN,
        unit: '%',
      },
    ],
    notices: notices.filter((it) => it !== false),
  };
}

/** Shares of the total weight. The outer bins also take what lies beyond them. */
function histogram(
  title: string,
  unit: string,
  [low, high]: number[],
  values: number[],
  weights: number[],
): Report['histograms'] {
  const edges = ticks(low, high, HISTOGRAM_BINS);
  if (edges.length < 2) return [];
  const width = tickStep(low, high, HISTOGRAM_BINS);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const bins = edges.slice(1).fill(0);
  values.forEach((value, at) => {
    const bin = Math.min(Math.max(Math.floor((value - edges[0]) / width), 0), bins.length - 1);
    bins[bin] += weights[at] / total;
  });
  return [{ title, unit, edges, weights: bins }];
}
