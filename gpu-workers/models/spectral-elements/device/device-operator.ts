import { BufferUsage } from '../../../webgpu/flags.ts';
import { wgsl, type Bindings, type Dispatch, type Extent } from '../../../webgpu/kernel.ts';
import type { System } from '../equations/system.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { padded, type DeviceLayout } from './device-layout.ts';

const SOURCE = wgsl(import.meta.url, 'operator.wgsl');

/** product = LᵀL direction, in float32 and in parallel over elements. */
export class DeviceOperator {
  private readonly stages: Dispatch[];
  private readonly coefficients: GPUBuffer;
  /** One row of elements, on its way to the device. */
  private readonly staged: Float32Array;
  private readonly termsPerPoint: number;

  constructor(
    private readonly layout: DeviceLayout,
    private readonly space: StripSpace,
    system: System,
    { direction, product }: Record<'direction' | 'product', GPUBuffer>,
  ) {
    const { gpu } = layout;
    const { x, y, elementCount } = space.mesh;
    const unknowns = system.unknowns.length;
    const [points, timePoints] = [space.rules.space.points.length, space.rules.time.points.length];
    const layers = elementCount * timePoints;
    const lanes = unknowns === 3 ? 4 : unknowns;
    this.termsPerPoint = padded(system.terms.length);
    this.staged = new Float32Array(x.elements * space.points * this.termsPerPoint);
    this.coefficients = layout.buffer(y.elements * this.staged.length, 'coefficients');
    const slices = layout.buffer(timePoints * layout.planeSize * 8, 'slices');
    const rows = layout.buffer(layers * points * x.shapes * 4 * lanes, 'rows');
    const patches = layout.buffer(layers * x.shapes * y.shapes * 2 * lanes, 'patches');
    const shapes = this.shapeTables();

    const source = [`alias Fields = vec${unknowns}f;`, SOURCE, termsSource(system)];
    const constants = {
      UNKNOWNS: unknowns,
      ELEMENTS_X: x.elements,
      ELEMENTS_Y: y.elements,
      WIDTH: layout.width,
      HEIGHT: layout.height,
      SHAPES: x.shapes,
      POINTS: points,
      TIME_SHAPES: space.t.dofs,
      TIME_POINTS: timePoints,
    };
    const stage = (entry: string, bindings: Bindings, extent: Extent) =>
      gpu
        .kernel({ source, entry, constants, textureReads: true })
        .bind({ shapes, ...bindings }, extent);
    this.stages = [
      stage('toSlices', { direction, newSlices: slices }, [x.dofs, y.dofs, timePoints]),
      stage('weighRows', { slices, coefficients: this.coefficients, rows }, layers * points),
      stage('foldColumns', { rows, patches }, layers * x.shapes),
      stage('assemble', { patches, product }, [x.dofs, y.dofs]),
    ];
  }

  /** Elements must come in order. */
  setElement(element: number, coefficients: Float64Array): void {
    const { staged, termsPerPoint } = this;
    const { points, mesh } = this.space;
    const column = element % mesh.x.elements;
    for (let term = 0; term * points < coefficients.length; term++) {
      const first = column * points * termsPerPoint + term;
      for (let i = 0; i < points; i++) {
        staged[first + i * termsPerPoint] = coefficients[term * points + i];
      }
    }
    if (column < mesh.x.elements - 1) return;
    const row = Math.floor(element / mesh.x.elements);
    this.layout.gpu.write(this.coefficients, staged, row * staged.length);
  }

  apply(): void {
    for (const stage of this.stages) stage();
  }

  private shapeTables(): GPUBuffer {
    const { gpu } = this.layout;
    const { t, x, y } = this.space.tables;
    const values = Float32Array.from(
      [t, x, y].flatMap(([value, first, second]) =>
        [...value.values].flatMap((it, i) => [it, first.values[i], second.values[i], 0]),
      ),
    );
    const usage = BufferUsage.UNIFORM | BufferUsage.COPY_DST;
    const buffer = gpu.device.createBuffer({ label: 'shapes', size: values.byteLength, usage });
    gpu.write(buffer, values);
    return buffer;
  }
}

/** WGSL for LᵀL at one quadrature point: a statement for each term of L, then of Lᵀ. */
function termsSource({ terms }: System): string {
  const packs = padded(terms.length) / 4;
  const loads = [...Array(packs).keys()].map(
    (pack) => `let pack${pack} = coefficients[point * ${packs} + ${pack}];`,
  );
  const statements = terms.map(({ equation, unknown, derivative }, term) => {
    const coefficient = `pack${Math.floor(term / 4)}[${term % 4}]`;
    return {
      forward: `residual[${equation}] += ${coefficient} * jet.${derivative}[${unknown}];`,
      back: `dual.${derivative}[${unknown}] += ${coefficient} * residual[${equation}];`,
    };
  });
  return `fn applyTerms(jet: Jet, point: u32) -> Jet {
  ${loads.join('\n  ')}
  var residual = Fields();
  ${statements.map((it) => it.forward).join('\n  ')}
  var dual = Jet();
  ${statements.map((it) => it.back).join('\n  ')}
  return dual;
}`;
}
