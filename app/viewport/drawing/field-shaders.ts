import { COLOUR_TABLE_SIZE, NON_FINITE_COLOUR } from '../../../domain/colour-maps.ts';

const UNIFORMS = {
  corner: 'vec4',
  edgeAcross: 'vec4',
  edgeUp: 'vec4',
  // Offset and scale from the quad's unit square to texels.
  fieldWindow: 'vec4',
  surfaceWindow: 'vec4',
  maskColour: 'vec4',
  range: 'vec2',
  level: 'float',
  solid: 'float',
  contourWidth: 'float',
  blocky: 'float',
} as const;

const UNIFORM_TYPES = { vec4: 'vec4<f32>', vec2: 'vec2<f32>', float: 'f32' } as const;
const members = Object.entries(UNIFORMS);
const block = `layout(std140) uniform fieldUniforms {
${members.map(([name, type]) => `  highp ${type} ${name};`).join('\n')}
} field;`;

export const fieldModule = {
  name: 'field',
  vs: block,
  fs: block,
  uniformTypes: Object.fromEntries(members.map(([name, type]) => [name, UNIFORM_TYPES[type]])),
};

export const VERTEX_SHADER = /* glsl */ `#version 300 es
out vec2 spot;

void main() {
  spot = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  vec4 position = field.corner + spot.x * field.edgeAcross + spot.y * field.edgeUp;
  gl_Position = project_position_to_clipspace(position.xyz, vec3(0.0), vec3(0.0));
}`;

export const FRAGMENT_SHADER = /* glsl */ `#version 300 es
precision highp float;

uniform highp sampler2D fieldValues;
uniform highp sampler2D surfaceValues;
uniform sampler2D colourTable;

in vec2 spot;
out vec4 fragColor;

// Phones cannot filter 32-bit textures, so this interpolates by hand.
float valueAt(highp sampler2D values, vec4 window, bool blocky) {
  ivec2 last = textureSize(values, 0) - 1;
  vec2 at = clamp(window.xy + spot * window.zw - 0.5, vec2(0.0), vec2(last));
  if (blocky) at = round(at);
  ivec2 low = ivec2(at);
  ivec2 high = min(low + 1, last);
  vec2 part = at - vec2(low);
  return mix(
    mix(texelFetch(values, low, 0).r, texelFetch(values, ivec2(high.x, low.y), 0).r, part.x),
    mix(texelFetch(values, ivec2(low.x, high.y), 0).r, texelFetch(values, high, 0).r, part.x),
    part.y
  );
}

vec3 colourOf(float value) {
  if (!(abs(value) < 3e38)) return vec3(${NON_FINITE_COLOUR}) / 255.0;
  float fraction = clamp((value - field.range.x) / (field.range.y - field.range.x), 0.0, 1.0);
  return texelFetch(colourTable, ivec2(round(fraction * ${COLOUR_TABLE_SIZE - 1}.0), 0), 0).rgb;
}

void main() {
  vec3 colour = colourOf(valueAt(fieldValues, field.fieldWindow, field.blocky > 0.0));
  if (field.contourWidth > 0.0 || field.maskColour.a > 0.0) {
    float height = valueAt(surfaceValues, field.surfaceWindow, false) - field.level;
    float slope = length(vec2(dFdx(height), dFdy(height)));
    float pixelsAway = slope > 0.0 ? abs(height) / slope : 1e6;
    float depth = height / (field.solid - field.level);
    float cover = clamp(0.5 + sign(depth) * pixelsAway, 0.0, 1.0);
    // A design that is still grey shows through, but a formed wall is opaque up to its edge.
    float samplesPerPixel = length(dFdx(spot * field.surfaceWindow.zw));
    float steepness = slope / samplesPerPixel / abs(field.solid - field.level);
    float opacity = mix(0.55, 1.0, max(smoothstep(0.0, 0.6, depth), smoothstep(0.08, 0.16, steepness)));
    float line = clamp(0.5 * field.contourWidth + 0.5 - pixelsAway, 0.0, min(1.0, field.contourWidth));
    bool onLight = field.maskColour.a > 0.0 || dot(colour, vec3(0.3, 0.59, 0.11)) > 0.5;
    if (abs(height) < 3e38) {
      if (field.maskColour.a > 0.0) colour = mix(colour, field.maskColour.rgb, cover * opacity);
      colour = mix(colour, vec3(onLight ? 0.08 : 1.0), 0.9 * line);
    }
  }
  fragColor = vec4(colour, 1.0);
}`;
