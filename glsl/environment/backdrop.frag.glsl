#include "../lib/frame.glsl"
#include "../lib/hdr.glsl"
#include "../lib/tone-mapping.glsl"
#include "panorama.glsl"
#include "turn.glsl"

uniform highp sampler2D source;
// Twin: BackdropPass in backdrop-pass.ts.
uniform vec4 terms;
in vec2 screenUv;
out vec4 fragment;

// A cubic B-spline from four bilinear taps (Sigg and Hadwiger 2005), in which a coarse level shows no squares.
vec3 smoothLevel(vec2 uv, float level) {
  vec2 size = vec2(textureSize(source, 0)) / exp2(level);
  vec2 f = fract(uv * size - 0.5);
  vec2 g = 1.0 - f;
  vec2 highWeight = (3.0 * g * g * (g - 2.0) + 4.0 + f * f * f) / 6.0;
  vec2 low = uv - (f + g * g * g / (6.0 - 6.0 * highWeight)) / size;
  vec2 high = uv + (g + f * f * f / (6.0 * highWeight)) / size;
  return mix(
    mix(textureLod(source, low, level).rgb, textureLod(source, vec2(high.x, low.y), level).rgb, highWeight.x),
    mix(textureLod(source, vec2(low.x, high.y), level).rgb, textureLod(source, high, level).rgb, highWeight.x), highWeight.y);
}

void main() {
  // An orthographic view would show a single texel, so it gets the backdrop of an ordinary lens.
  vec2 screen = (screenUv * 2.0 - 1.0) * (eyeForward.w > 0.5 ? 0.5 / length(eyeUp.xyz) : 1.0);
  vec2 uv = panoramaUv(turnBack(viewPoint(screen, 1.0), terms.xy));
  vec3 light = textureLod(source, uv, 0.0).rgb;
  if (terms.w > 0.0) light = mix(smoothLevel(uv, floor(terms.w)), smoothLevel(uv, floor(terms.w) + 1.0), fract(terms.w));
  light = finiteLight(light * terms.z);
#ifdef PLAIN_BACKDROP
  fragment = vec4(dither(toSrgb(min(light / max(exposure, 1e-9), 1.0))), 1.0);
#elif defined(TO_CANVAS)
  fragment = vec4(dither(toDisplay(light)), 1.0);
#else
  fragment = vec4(packHdr(light), 1.0);
#endif
}
