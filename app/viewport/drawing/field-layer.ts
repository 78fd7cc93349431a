import { Layer, project32, type UpdateParameters } from '@deck.gl/core';
import type { Texture } from '@luma.gl/core';
import { Model } from '@luma.gl/engine';
import { colourTable, type ColourRange, type Rgb } from '../../../domain/colour-maps.ts';
import type { Display } from '../../../domain/view/display.ts';
import type { Region } from '../../../domain/view/projection.ts';
import type { Raster } from '../../../domain/view/raster.ts';
import { fieldModule, FRAGMENT_SHADER, VERTEX_SHADER } from './field-shaders.ts';

const CONTOUR_PIXELS = 1.25;

interface FieldLayerProps {
  display: Display;
  field: Raster;
  surface?: Raster;
  /** The part of the plane to draw. */
  region: Region;
  range: ColourRange;
  material: Rgb;
  /** From coordinates on the plane to those of the scene. */
  place(point: number[]): number[];
}

type TextureName = 'fieldValues' | 'surfaceValues' | 'colourTable';

/**
 * A field on a plane. Colours, mask and contour come from the interpolated values pixel by pixel,
 * so they stay sharp at any zoom and a frame costs the page one upload.
 */
export class FieldLayer extends Layer<FieldLayerProps> {
  static override layerName = 'FieldLayer';

  declare state: { model: Model; textures: Partial<Record<TextureName, Texture>> };

  override initializeState(): void {
    const model = new Model(this.context.device, {
      ...this.getShaders({
        vs: VERTEX_SHADER,
        fs: FRAGMENT_SHADER,
        modules: [project32, fieldModule],
      }),
      topology: 'triangle-strip',
      vertexCount: 4,
      isInstanced: false,
    });
    this.setState({ model, textures: {} });
  }

  override updateState({ props, oldProps }: UpdateParameters<this>): void {
    const { field, surface, display } = props;
    if (field !== oldProps.field) this.upload('fieldValues', field.values, field.width);
    if (
      surface &&
      surface !== field &&
      (surface !== oldProps.surface || field !== oldProps.field)
    ) {
      this.upload('surfaceValues', surface.values, surface.width);
    }
    if (display.colours !== oldProps.display?.colours) {
      const table = colourTable(display.colours);
      this.upload('colourTable', table, table.length / 4);
    }
  }

  override finalizeState(): void {
    super.finalizeState(this.context);
    for (const texture of Object.values(this.state.textures)) texture.destroy();
  }

  override draw(): void {
    const { display, field, surface, region, range, material, place } = this.props;
    const { model, textures } = this.state;
    const corner = place([region.left, region.bottom]);
    const edgeTo = (point: number[]) => [...place(point).map((it, axis) => it - corner[axis]), 0];
    model.shaderInputs.setProps({
      field: {
        ...textures,
        surfaceValues: surface && surface !== field ? textures.surfaceValues : textures.fieldValues,
        corner: [...corner, 0],
        edgeAcross: edgeTo([region.right, region.bottom]),
        edgeUp: edgeTo([region.left, region.top]),
        fieldWindow: texelWindow(field, region),
        surfaceWindow: texelWindow(surface ?? field, region),
        maskColour: [...material.map((it) => it / 255), surface && display.mask ? 1 : 0],
        range,
        level: display.surface.level,
        solid: display.mask?.solid ?? display.surface.level + 1,
        contourWidth: surface && display.contour ? CONTOUR_PIXELS * devicePixelRatio : 0,
        blocky: display.field.categories ? 1 : 0,
      },
    });
    model.draw(this.context.renderPass);
  }

  private upload(name: TextureName, data: Float32Array | Uint8Array, width: number): void {
    const { textures } = this.state;
    const height = data.byteLength / 4 / width;
    if (textures[name]?.width !== width || textures[name].height !== height) {
      textures[name]?.destroy();
      const format = data instanceof Float32Array ? 'r32float' : 'rgba8unorm';
      const sampler = { minFilter: 'nearest', magFilter: 'nearest' } as const;
      textures[name] = this.context.device.createTexture({ width, height, format, sampler });
    }
    textures[name].writeData(data, { bytesPerRow: 4 * width });
  }
}

function texelWindow({ region, width, height }: Raster, drawn: Region): number[] {
  const across = width / (region.right - region.left);
  const up = height / (region.top - region.bottom);
  return [
    (drawn.left - region.left) * across,
    (drawn.bottom - region.bottom) * up,
    (drawn.right - drawn.left) * across,
    (drawn.top - drawn.bottom) * up,
  ];
}
