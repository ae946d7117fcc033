#if defined(MASK) || defined(GLOW_HOLES) || defined(TINT)
#include "lib/material.glsl"
#endif

#ifdef CUBE_FACE
// Relative to the lamp.
in vec3 position;
// 1 / far; then what polygonOffset is to a depth map: a factor on the slope, and a constant; then the steepest slope.
uniform vec4 depthTerms;
out vec4 fragment;
#endif

#ifdef CLAMPED_DEPTH
in float mapDepth;
#endif

void main() {
#ifdef CLAMPED_DEPTH
  gl_FragDepth = clamp(mapDepth, 0.0, 1.0);
#endif
#ifdef CUBE_FACE
  float depth = length(position) * depthTerms.x;
  // A face seen edge-on has no end to its slope, and pushed back by that would open a crack in the shadow.
  depth = clamp(depth + depthTerms.y * min(fwidth(depth), depth * depthTerms.w) + depthTerms.z, 0.0, 1.0);
#ifdef BYTE_CUBES
  uint bits = min(uint(depth * 16777215.0), 16777215u);
  fragment = vec4(uvec4(bits >> 16, bits >> 8, bits, 255u) & 255u) / 255.0;
#else
  fragment = vec4(depth);
#endif
#endif
#ifdef GLOW_HOLES
  vec3 glow = readMap(EMISSIVE_MAP).rgb;
#endif
#ifdef TINT
  if (dot(lightThrough(), vec3(1.0)) > 0.003) discard;
#elif defined(MASK)
  cutOut(baseColor().a);
#endif
#ifdef GLOW_HOLES
  if (glow.r + glow.g + glow.b > 0.1) discard;
#endif
}
