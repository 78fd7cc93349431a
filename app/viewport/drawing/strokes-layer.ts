import { Layer, project32, type UpdateParameters } from '@deck.gl/core';
import type { Buffer, VertexFormat } from '@luma.gl/core';
import { Model } from '@luma.gl/engine';
import { STROKE_VERTEX, STROKE_VERTEX_SIZE } from '../../../domain/view/strokes.ts';

const MEMBERS = Object.entries(STROKE_VERTEX);
const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;

const VERTEX_LAYOUT = {
  name: 'vertices',
  byteStride: STROKE_VERTEX_SIZE * FLOAT_BYTES,
  attributes: MEMBERS.map(([attribute, size], index) => ({
    attribute,
    format: (size === 1 ? 'float32' : `float32x${size}`) as VertexFormat,
    byteOffset: MEMBERS.slice(0, index).reduce((sum, [, it]) => sum + it * FLOAT_BYTES, 0),
  })),
};

const VERTEX_SHADER = /* glsl */ `#version 300 es
${MEMBERS.map(([name, size]) => `in ${size === 1 ? 'float' : `vec${size}`} ${name};`).join('\n')}

out float pixelsAcross;
out float reach;
out float dashesAlong;
out vec4 ink;

void main() {
  // Half a pixel more on each side leaves room for a soft edge.
  reach = 0.5 * width + 0.5;
  pixelsAcross = side * reach;
  dashesAlong = dashes;
  ink = colour;
  gl_Position = project_position_to_clipspace(vec3(point, 0.0), vec3(0.0), vec3(0.0));
  gl_Position.xy += project_pixel_size_to_clipspace(pixelsAcross * outwards);
}`;

const FRAGMENT_SHADER = /* glsl */ `#version 300 es
precision highp float;

in float pixelsAcross;
in float reach;
in float dashesAlong;
in vec4 ink;
out vec4 fragColor;

void main() {
  float cover = clamp(reach - abs(pixelsAcross), 0.0, 1.0) * step(fract(dashesAlong), 0.62);
  fragColor = vec4(ink.rgb, ink.a * cover);
}`;

/**
 * Draws a strip that a worker has built, in one call. A PathLayer would tessellate on the page's
 * thread, and make an instance of each segment, which software WebGL draws one by one.
 */
export class StrokesLayer extends Layer<{ strip: Float32Array }> {
  static override layerName = 'StrokesLayer';

  declare state: { model: Model; vertices?: Buffer };

  override initializeState(): void {
    const model = new Model(this.context.device, {
      ...this.getShaders({ vs: VERTEX_SHADER, fs: FRAGMENT_SHADER, modules: [project32] }),
      topology: 'triangle-strip',
      bufferLayout: [VERTEX_LAYOUT],
      isInstanced: false,
    });
    this.setState({ model });
  }

  override updateState({ props: { strip }, oldProps }: UpdateParameters<this>): void {
    if (strip === oldProps.strip) return;
    const { state } = this;
    if (!state.vertices || state.vertices.byteLength < strip.byteLength) {
      state.vertices?.destroy();
      state.vertices = this.context.device.createBuffer({ byteLength: 2 * strip.byteLength });
      state.model.setAttributes({ vertices: state.vertices });
    }
    state.vertices.write(strip);
    state.model.setVertexCount(strip.length / STROKE_VERTEX_SIZE);
  }

  override finalizeState(): void {
    super.finalizeState(this.context);
    this.state.vertices?.destroy();
  }
}
