import { z } from 'zod';
import { COLOUR_MAP_NAMES } from '../colour-maps.ts';
import { AXES } from '../spec/grid.ts';

export const MIN_ZOOM = -2;
export const MAX_ZOOM = 12;
export const MAX_PLOTS = 6;

export const OVERLAYS = ['contour', 'mask', 'velocity', 'outlines', 'comments', 'cursors'] as const;
export type Overlay = (typeof OVERLAYS)[number];

const name = z.string().regex(/^[\w-]{1,64}$/);
const step = z.int().min(0);

const cameraSchema = z.object({
  /** The point at the middle of the picture, in physical coordinates. */
  centre: z.tuple([z.number(), z.number(), z.number()]),
  /** Doublings of magnification. At 0 the domain just fits, whatever the screen. */
  zoom: z.number().min(MIN_ZOOM).max(MAX_ZOOM),
});

/** Degrees around the vertical axis, and above the horizon. */
const orbitSchema = z.object({ azimuth: z.number(), elevation: z.number().min(-90).max(90) });

/** `position` runs from 0 to 1 across the domain. */
const sliceSchema = z.object({ axis: z.enum(AXES), position: z.number().min(0).max(1) });

/** What one person looks at. Whatever is absent follows from the model's description. */
export const viewSchema = z
  .object({
    run: name,
    /** Absent while following the run live. */
    step,
    /** Replay to `step`, instead of showing the nearest stored frame. */
    exact: z.boolean(),
    field: name,
    colours: z.enum(COLOUR_MAP_NAMES),
    range: z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high),
    hide: z.array(z.enum(OVERLAYS)).max(OVERLAYS.length),
    flow: z.enum(['arrows', 'streamlines']),
    camera: cameraSchema,
    /** For a 3D run: its surface, or one flat slice. */
    scene: z.enum(['surface', 'slice']),
    orbit: orbitSchema,
    slice: sliceSchema,
    /** In the surface scene: cut the surface away on this side of the slice. */
    clip: z.enum(['above', 'below']),
    /** In the surface scene: draw the slice as a plane. */
    plane: z.boolean(),
    /** The diagnostics plotted; each inner list shares a plot. */
    plots: z.array(z.array(name).min(1).max(12)).max(MAX_PLOTS),
    /** Diagnostics whose plot takes the other of the linear and the log scale than by default. */
    rescale: z.array(name).max(64),
    /** The run that `run` is compared with. */
    compare: name,
    difference: z.boolean(),
    /** Draw the other run's interface over this one's picture. */
    overlay: z.boolean(),
  })
  .partial();

export type View = z.infer<typeof viewSchema>;
export type Camera = z.infer<typeof cameraSchema>;
export type Orbit = z.infer<typeof orbitSchema>;
export type Slice = z.infer<typeof sliceSchema>;

export function shows(view: View, overlay: Overlay): boolean {
  return !view.hide?.includes(overlay);
}
