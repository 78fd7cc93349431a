import type { z } from 'zod';
import type { SetChange, Stroke } from '../edits.ts';
import type { Problem } from '../errors.ts';
import type { GridSpec } from '../spec/grid.ts';
import type { Spec } from '../spec/spec.ts';
import type { FileRef } from '../spec/values.ts';

/** One value per diagnostic. NaN stands for "not defined at this step". */
export type Diagnostics = Record<string, number>;

/** All that the pages, the server and the run loop know about a model. */
export interface ModelDefinition<S extends Spec = Spec> {
  id: S['model'];
  title: string;
  summary: string;
  citation: string;
  /** The numbers of axes that its grid may have. */
  dimensions: number[];
  schema: z.ZodType<S>;
  presets: Preset[];
  /** The diagnostic that `stop.tolerance` bounds, if the model converges. */
  convergenceDiagnostic?: string;

  /** Reasons to refuse a spec that its schema accepts. It may also throw an `InputError`. */
  check(spec: S): Problem[];
  /** Further checks that need to see into a file. The server runs them on each new run and edit. */
  fileChecks?(spec: S): FileCheck[];
  /** Must be cheap: it is called after every edit, in the browser too. */
  describe(spec: S): Description;
  /** Why a sample shows that the run has blown up, beyond a non-finite diagnostic. */
  divergence?(spec: S, diagnostics: Diagnostics): string | undefined;
  /** Records a stroke in the spec, for brushes that paint geometry and not state. */
  absorbStroke?(spec: S, stroke: Stroke): S;
  /** Fits a spec around a mesh, for `--shape` and its upload in the page. */
  withShape?(spec: S, shape: ShapeUpload): S;
}

/** A check of a field that a spec reads from an NPY or PNG file. */
export interface FileCheck {
  /** Where the spec names the file. */
  path: string;
  file: FileRef;
  /** The field is thinned to this many cells, which keeps the check cheap. */
  cells: number[];
  problemsWith(values: Float32Array): Problem[];
}

export interface Preset {
  name: string;
  title: string;
  /** One line for the gallery. */
  description: string;
  /** A spec as a user would write it: defaults may be left out. */
  spec: Record<string, unknown>;
  /** Drawn as marks on the curves; without a `time`, as a level. */
  published?: { diagnostic: string; value: number; time?: number; source: string }[];
  /** Takes more than a few seconds to visibly change on a software adapter. */
  slow?: boolean;
}

export interface ShapeUpload {
  file: FileRef;
  /** Bounding box in the file's own coordinates. */
  min: number[];
  max: number[];
  /** In the same coordinates. They tell how slender the shape is; without them it is taken for its box. */
  volume?: number;
  area?: number;
  /** The unit of the file's coordinates, if the user named one. */
  unit?: 'um' | 'mm' | 'cm' | 'm' | 'in';
}

/** How one spec presents itself. */
export interface Description {
  /** TeX, one line each. */
  equations: string[];
  /** Empty for dimensionless problems. */
  units: { length: string; time: string };
  /** What pictures call the grid's axes, if not x, y and z. */
  axes?: string[];
  /** The first is shown by default. */
  fields: FieldInfo[];
  /** In the order of the CSV's columns. */
  diagnostics: DiagnosticInfo[];
  /** The diagnostics plotted by default; each inner list shares a plot. */
  plots: string[][];
  /** The grid on which fields are sampled. Usually the spec's own. */
  fieldGrid: GridSpec;
  /** Contoured in 2D, and the isosurface and exported mesh in 3D. */
  surface: Surface;
  /** The fields that hold the velocity's components, for arrows and streamlines. */
  velocity?: { fields: string[]; style: 'arrows' | 'streamlines' };
  brushes: Brush[];
  /** The nominal time step. */
  timeStep: number;
  /** The most steps that should pass between two samples. */
  sampleInterval: number;
  /** Bytes of the largest GPU buffer, and of all with any texture copies, to place the run. */
  memory: { largestBuffer: number; total: number };
  /** Derived values shown beside the form, such as a Reynolds number. */
  readouts?: Readout[];
  /** Accepted, but worth telling the user. */
  notices?: Notice[];
  outlines?: Outline[];
  handles?: Handle[];
  placers?: Placer[];
}

export interface FieldInfo {
  name: string;
  title: string;
  unit?: string;
  /** Signed fields get a diverging colour map centred on zero. */
  signed?: boolean;
  /** The natural range, if there is one; otherwise colours follow the data. */
  range?: [number, number];
  /** `initialFields` may set it. A PNG's black and white map to `range`. */
  initial?: boolean;
  /** Holds whole-number labels, such as a region's index, with these names. */
  categories?: string[];
}

export interface DiagnosticInfo {
  name: string;
  title: string;
  unit?: string;
  log?: boolean;
  /** May be NaN in a healthy run, like the circularity of no drop. */
  optional?: boolean;
}

export interface Surface {
  field: string;
  level: number;
  /** The side of `level` that an exported mesh or outline encloses. */
  inside: 'above' | 'below';
  /** Draws that side of `level` as opaque material over the other fields. */
  mask?: 'above' | 'below';
}

export interface Brush {
  name: string;
  title: string;
  description: string;
  icon: 'add' | 'erase' | 'solid' | 'fluid' | 'heat' | 'stir';
}

export interface Readout {
  title: string;
  value: number;
  unit?: string;
  description?: string;
}

export interface Notice extends Problem {
  level: 'info' | 'warning';
}

/** A line drawn over the field, in physical coordinates. */
export interface Outline {
  points: number[][];
  closed?: boolean;
  /** Ends in an arrowhead. */
  arrow?: boolean;
  tone: 'inflow' | 'outflow' | 'solid' | 'fluid' | 'heat' | 'neutral';
}

/** A point that an editor drags in the viewport. */
export interface Handle {
  id: string;
  title: string;
  position: number[];
  role: 'move' | 'resize';
  dragTo(point: number[]): SetChange;
  remove?: SetChange;
}

/** A tool that adds geometry where an editor clicks. */
export interface Placer {
  name: string;
  title: string;
  description: string;
  placeAt(point: number[]): SetChange;
}

/** A solver's account of its current state, for findings too costly to sample at every step. */
export interface Report {
  sections: { title: string; rows: Readout[] }[];
  histograms: { title: string; unit?: string; edges: number[]; weights: number[] }[];
  notices: Notice[];
}
