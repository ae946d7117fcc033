// Adds bloom and haze to the scene, and takes it to the display.
#include "lib/frame.glsl"
#include "lib/hdr.glsl"
#include "lib/tone-mapping.glsl"

out vec4 fragment;

#ifdef BACKGROUND
void main() {
#ifdef TRANSPARENT
  fragment = vec4(toSrgb(underlay.rgb), 1.0);
#else
  fragment = vec4(toDisplay(backgroundColor.rgb), 1.0);
#endif
}
#elif defined(MAPPED)
uniform highp sampler2D source;

void main() {
  fragment = min(texelFetch(source, ivec2(gl_FragCoord.xy), 0), 1.0);
}
#else
uniform highp sampler2D source;

#ifdef BLOOM
uniform highp sampler2D bloom;
uniform float bloomStrength[1];
#endif

#ifdef HAZE
#include "lib/scene-depth.glsl"
uniform highp sampler2D beams;

// Bilinear, except that haze pixels on another surface are passed over.
vec3 upsampleBeams() {
  float depth = depthAt(ivec2(gl_FragCoord.xy));
  vec2 at = (floor(gl_FragCoord.xy) - float(hazeStep / 2)) / float(hazeStep);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    vec2 corner = floor(at) + vec2(i & 1, i >> 1);
    ivec2 pixel = clamp(ivec2(corner), ivec2(0), textureSize(beams, 0) - 1);
    vec2 share = 1.001 - abs(at - corner);
    sum += vec4(texelFetch(beams, pixel, 0).rgb, 1.0) * (share.x * share.y * sameSurface(depth, depthAt(hazeSource(pixel))));
  }
  return sum.rgb / sum.a;
}
#endif

void main() {
  vec4 stored = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
  vec3 glow = vec3(0.0);
#ifdef BLOOM
  glow += textureLod(bloom, gl_FragCoord.xy * 0.5 / vec2(textureSize(bloom, 0)), 0.0).rgb * (bloomStrength[0] * GLOW_RANGE);
#endif
#ifdef HAZE
  glow += upsampleBeams() * GLOW_RANGE;
#endif
#ifdef TRANSPARENT
  // The covered part of a pixel and the rest are tone mapped apart, or a bright edge would spill past its alpha as a fringe.
  // A page cannot be added to, so a glow over it covers as much as it shines.
  vec3 solid = toDisplay(unpackHdr(stored.rgb / max(stored.a, 1e-4)) + glow);
  vec3 open = toDisplay(glow);
  vec3 under = toSrgb(underlay.rgb);
  fragment = mix(vec4(open + under * (1.0 - open), max(maxOf(open), underlay.a)), vec4(solid, 1.0), saturate(stored.a));
  if (stored.a + maxOf(open) > 0.002) fragment = vec4(dither(fragment.rgb), dither(fragment.aaa).x);
  fragment.rgb = min(fragment.rgb, fragment.a);
#else
  vec3 light = unpackHdr(stored.rgb) + glow;
  vec3 color = toDisplay(light);
  // A plain background stays plain, to match the page around it.
  if (maxOf(abs(light - backgroundColor.rgb)) > maxOf(light) / 512.0) color = dither(color);
  fragment = vec4(color, 1.0);
#endif
}
#endif
