// Jimenez 2014, "Next generation post processing in Call of Duty: Advanced Warfare".
#include "lib/frame.glsl"
#include "lib/hdr.glsl"

uniform highp sampler2D source;
// Going up, the level of this size on the way down.
uniform highp sampler2D bloom;
// The threshold; or, going up, the weights of the coarser level and of this one.
uniform vec2 terms;
out vec4 fragment;

#if defined(FIRST)
// Karis's weight, 1 / (1 + brightness), holds back texels far brighter than this.
const float FIREFLY = 256.0;

// The 13 taps cover 6 × 6 texels. Here each texel is read by itself, because a threshold or a weight applied after
// any averaging depends on where a small light falls on the grid, and its glow would flicker as it moved.
void main() {
  ivec2 corner = ivec2(gl_FragCoord.xy) * 2 - 2;
  ivec2 last = textureSize(source, 0) - 1;
  vec3 sum = vec3(0.0);
  for (int y = 0; y < 6; y++) {
    for (int x = 0; x < 6; x++) {
      float outer = (x / 2 == 1 ? 2.0 : 1.0) * (y / 2 == 1 ? 2.0 : 1.0) / 128.0;
      float inner = x > 0 && x < 5 && y > 0 && y < 5 ? 1.0 / 32.0 : 0.0;
      vec3 light = unpackHdr(texelFetch(source, clamp(corner + ivec2(x, y), ivec2(0), last), 0).rgb);
      float brightness = maxOf(light);
      sum += light * ((outer + inner) * max(brightness - terms.x, 0.0) / (brightness * (1.0 + brightness / FIREFLY) + 1e-6));
    }
  }
  fragment = vec4(finiteLight(sum) / GLOW_RANGE, 1.0);
}
#else
vec2 texel;
vec2 centre;

vec3 tap(float x, float y) {
  return textureLod(source, (centre + vec2(x, y)) * texel, 0.0).rgb;
}

vec3 corners(float reach) {
  return tap(-reach, -reach) + tap(reach, -reach) + tap(-reach, reach) + tap(reach, reach);
}

vec3 tent(float reach) {
  return (corners(reach) + 2.0 * (tap(-reach, 0.0) + tap(reach, 0.0) + tap(0.0, -reach) + tap(0.0, reach)) + 4.0 * tap(0.0, 0.0)) / 16.0;
}

// Levels are placed by their pixels, not their edges, so that odd sizes shift nothing.
void main() {
  texel = 1.0 / vec2(textureSize(source, 0));
#ifdef UP
  centre = gl_FragCoord.xy * 0.5;
  fragment = vec4(tent(1.0) * terms.x + texelFetch(bloom, ivec2(gl_FragCoord.xy), 0).rgb * terms.y, 1.0);
#else
  centre = gl_FragCoord.xy * 2.0;
  fragment = vec4(0.5 * tent(2.0) + 0.125 * corners(1.0), 1.0);
#endif
}
#endif
