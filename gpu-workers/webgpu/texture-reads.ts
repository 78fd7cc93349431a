/*
 * llvmpipe loads from a buffer one lane at a time, and from a storage texture about four times as
 * fast. There, a kernel can read its arrays from texture copies, with no change to its source.
 */
import { closingBracket } from './brackets.ts';
import { ROW_TEXELS, TEXEL_FORMAT } from './texture-copies.ts';

const TEXTURE = `texture_storage_2d<${TEXEL_FORMAT}, read>`;
const ARRAY = /^var<storage, read> (\w+): array<(f32|vec4f)>;/gm;
const FIELD_TYPE = 'ptr<storage, array<vec4f>, read>';
const FIELD_PARAMETER = /(\w+): Field\b/g;

// Even for one value, four channels are quicker to load than a texture of one channel is.
const LOADERS = /* wgsl */ `
fn load_vec4f(image: ${TEXTURE}, index: u32) -> vec4f {
  return textureLoad(image, vec2u(index % ${ROW_TEXELS}, index / ${ROW_TEXELS}));
}
fn load_f32(image: ${TEXTURE}, index: u32) -> f32 {
  let quad = load_vec4f(image, index / 4);
  let pair = select(quad.xy, quad.zw, (index & 2) != 0);
  return select(pair.x, pair.y, (index & 1) != 0);
}`;

/**
 * Turns each read-only array of f32 or vec4f into a texture. The kernel may only index such an
 * array, or pass one of vec4f to a function as a `Field`, which is an alias of its pointer type.
 */
export function withTextureReads(source: string): string {
  let code = source.replaceAll(FIELD_TYPE, TEXTURE);
  for (const [declaration, name, element] of source.matchAll(ARRAY)) {
    code = code
      .replace(declaration, `var ${name}: ${TEXTURE};`)
      .replace(new RegExp(`&${name}\\b`, 'g'), name);
    code = withLoads(code, name, element);
  }
  for (const [, name] of source.matchAll(FIELD_PARAMETER)) code = withLoads(code, name, 'vec4f');
  return code + LOADERS;
}

/** Replaces each `name[index]`, from the last to the first, so that they may nest. */
function withLoads(source: string, name: string, element: string): string {
  const uses = [...source.matchAll(new RegExp(`(?<![\\w.])${name}\\[`, 'g'))];
  return uses.reduceRight((code, use) => {
    const start = use.index + use[0].length;
    const end = closingBracket(code, start);
    const load = `load_${element}(${name}, u32(${code.slice(start, end)}))`;
    return code.slice(0, use.index) + load + code.slice(end + 1);
  }, source);
}
