#include "recorded.glsl"
#define SKY_MAPS skyShadows
#ifdef TINTS
// A screen pass has the haze's unit to spare.
#define SKY_TINTS beams
#endif
#include "visibility.glsl"

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  uint bits = texelFetch(sceneNormals, pixel, 0).r;
  fragment = uvec2(0u);
  if (bits == 0u) return;
  vec3 point = pointAt(pixel);
  vec3 normal = normalOf(bits);
  float roughness = float(bits >> 2 & 255u) / 255.0;
  vec3 mirrored = reflect(eyeForward.w > 0.5 ? eyeForward.xyz : normalize(point), normal);
  vec4 shares = skyVisibility(point, normal, mirrored, roughness * roughness, (bits & 2u) != 0u);
  float penumbra = blockers.x > 0.0 ? min(blockers.x / blockers.y / pixelAt(point), WIDEST_PENUMBRA) : WIDEST_PENUMBRA;
  uvec2 before = texelFetch(source, pixel, 0).xy;
  uvec4 mean = uvec4(mix(sharesOf(before), shares, terms.x) * 8191.0 + 0.5);
  uint wide = uint(mix(penumbraOf(before), penumbra, terms.x) * 16.0 + 0.5);
  fragment = mean.xz << 19 | mean.yw << 6 | uvec2(wide >> 6, wide & 63u);
}
