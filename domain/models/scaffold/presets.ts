import type { Preset } from '../definition.ts';

function design(cells: number[], voxel: number, rest: Record<string, unknown>) {
  const max = cells.map((count) => Number((count * voxel).toPrecision(12)));
  const stop = { tolerance: 1e-4 };
  return { version: 1, model: 'scaffold', grid: { cells, min: [0, 0, 0], max }, stop, ...rest };
}

const beyondX = (x: number) => ({ shape: 'half-space', point: [x, 0, 0], direction: [1, 0, 0] });
const column = (radius: number) => ({
  shape: 'cylinder',
  centre: [48, 48, 16],
  direction: [0, 0, 1],
  radius,
});

const octants = [0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7].map((porosity, octant) => {
  const min = [0, 1, 2].map((axis) => 12 * ((octant >> axis) & 1));
  const extent = { shape: 'box', min, max: min.map((low) => low + 12) };
  return { name: `Octant ${octant + 1}`, extent, surface: 'P', cellSize: 6, porosity };
});

/** The upper end of a thigh bone: a shaft, a neck, a head and two knobs, smoothly joined. */
const BONE_PARTS = [
  '12.5 - hypot(hypot(x - 19, y - 21.6), max(z - 56, 0))',
  '10.5 - hypot(hypot(0.6*(x - 19) - 0.8*(z - 53), y - 21.6), max(abs(0.8*(x - 19) + 0.6*(z - 53) - 14) - 14, 0))',
  '15 - hypot(hypot(x - 44, y - 21.6), z - 72)',
  '11.5 - hypot(hypot(x - 15, y - 21.6), z - 65)',
  '6 - hypot(hypot(x - 29, y - 17), z - 41)',
];
const BONE_DISTANCE = `2*log(${BONE_PARTS.map((part) => `exp((${part})/2)`).join(' + ')})`;

export const SCAFFOLD_PRESETS: Preset[] = [
  {
    name: 'merge-p-g',
    title: 'Schwarz P meets a gyroid',
    description: 'Two lattices blend across a flat seam, which then relaxes until it is smooth.',
    spec: design([128, 64, 64], 1, {
      params: { correctPorosity: false },
      regions: [
        { name: 'Schwarz P', surface: 'P', cellSize: 32 },
        { name: 'Gyroid', extent: beyondX(64), surface: 'gyroid', cellSize: 32 },
      ],
    }),
  },
  {
    name: 'merge-p-iwp',
    title: 'Schwarz P meets I-WP',
    description: 'Lower the fidelity β to trade the designed shape for a smoother surface.',
    spec: design([128, 64, 64], 1, {
      params: { correctPorosity: false },
      regions: [
        { name: 'Schwarz P', surface: 'P', cellSize: 32 },
        // The porosity at which I-WP is the surface f = 0.
        { name: 'I-WP', extent: beyondX(64), surface: 'I-WP', cellSize: 32, porosity: 0.4693 },
      ],
    }),
  },
  {
    name: 'multiscale-d',
    title: 'Schwarz D at two scales',
    description: 'Fine cells below join cells twice their size above, in one connected piece.',
    spec: design([64, 64, 128], 0.25, {
      params: { correctPorosity: false },
      regions: [
        { name: 'Fine', surface: 'D', cellSize: 8 },
        {
          name: 'Coarse',
          extent: { shape: 'half-space', point: [0, 0, 16], direction: [0, 0, 1] },
          surface: 'D',
          cellSize: 16,
        },
      ],
    }),
  },
  {
    name: 'eight-porosities',
    title: 'Eight porosities',
    description: 'A cube of Schwarz P whose octants range from 35% to 70% porosity.',
    spec: design([96, 96, 96], 0.25, { regions: octants }),
    slow: true,
  },
  {
    name: 'graded-gyroid',
    title: 'Graded gyroid',
    description: 'Layers of 50%, 70% and 90% porosity, corrected so that each meets its target.',
    spec: design([192, 32, 32], 1, {
      regions: [
        { name: 'First layer', cellSize: 32, porosity: 0.5 },
        { name: 'Second layer', extent: beyondX(64), cellSize: 32, porosity: 0.7 },
        { name: 'Third layer', extent: beyondX(128), cellSize: 32, porosity: 0.9 },
      ],
    }),
  },
  {
    name: 'hollow-cylinder',
    title: 'Hollow cylinder',
    description: 'Schwarz P with large cells inside and small ones outside, cut to a tube.',
    spec: design([96, 96, 32], 1, {
      params: { correctPorosity: false, dropIslands: true },
      regions: [
        { name: 'Outer', surface: 'P', cellSize: 16 },
        { name: 'Inner', extent: column(32), surface: 'P', cellSize: 32 },
      ],
      booleans: [
        { operation: 'intersect', solid: column(46) },
        { operation: 'subtract', solid: column(14) },
      ],
    }),
  },
  {
    name: 'bone',
    title: 'Bone scaffold',
    description: 'A gyroid that opens up with depth inside a bone. Bring your own as STL or OBJ.',
    spec: design([104, 72, 150], 0.6, {
      params: { dropIslands: true, fillCavities: true },
      regions: [
        { name: 'Surface', cellSize: 12, porosity: 0.45 },
        { name: 'Middle', extent: { shape: 'band', from: 4 }, cellSize: 12, porosity: 0.55 },
        { name: 'Core', extent: { shape: 'band', from: 8 }, cellSize: 12, porosity: 0.65 },
      ],
      booleans: [{ operation: 'intersect', solid: { shape: 'formula', distance: BONE_DISTANCE } }],
    }),
    slow: true,
  },
];
