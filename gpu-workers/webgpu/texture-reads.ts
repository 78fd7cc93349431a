/*
 * llvmpipe loads from a buffer one lane at a time, and from a storage texture about four times as
 * fast. There, a kernel can read its arrays from texture copies, with no change to its source.
 */
import { closingBracket } from './brackets.ts';
import { ROW_TEXELS } from './texture-copies.ts';

const TEXTURE_TYPES = {
  f32: 'texture_storage_2d<r32float, read>',
  vec4f: 'texture_storage_2d<rgba32float, read>',
};
type Element = keyof typeof TEXTURE_TYPES;

const ARRAY = /^var<storage, read> (\w+): array<(f32|vec4f)>;/gm;
const FIELD_TYPE = 'ptr<storage, array<vec4f>, read>';
const FIELD_PARAMETER = /(\w+): Field\b/g;

const LOADERS = /* wgsl */ `
fn texelAt(index: u32) -> vec2u { return vec2u(index % ${ROW_TEXELS}, index / ${ROW_TEXELS}); }
fn load_f32(image: ${TEXTURE_TYPES.f32}, index: u32) -> f32 { return textureLoad(image, texelAt(index)).x; }
fn load_vec4f(image: ${TEXTURE_TYPES.vec4f}, index: u32) -> vec4f { return textureLoad(image, texelAt(index)); }`;

/**
 * Turns each read-only array of f32 or vec4f into a texture. The kernel may only index such an
 * array, or pass one of vec4f to a function as a `Field`, which is an alias of its pointer type.
 */
export function withTextureReads(source: string): string {
  let code = source.replaceAll(FIELD_TYPE, TEXTURE_TYPES.vec4f);
  for (const [declaration, name, element] of source.matchAll(ARRAY)) {
    code = code
      .replace(declaration, `var ${name}: ${TEXTURE_TYPES[element as Element]};`)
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
