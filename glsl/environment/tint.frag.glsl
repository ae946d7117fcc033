// What a surface lets through, and its depth. The colours are multiplied together, and the least depth is kept.
#include "../lib/material.glsl"

#ifdef CLAMPED_DEPTH
in float mapDepth;
#endif
out vec4 fragment;

void main() {
  fragment = vec4(lightThrough(), gl_FragCoord.z);
#ifdef CLAMPED_DEPTH
  fragment.a = gl_FragDepth = clamp(mapDepth, 0.0, 1.0);
#endif
  if (dot(fragment.rgb, vec3(1.0)) > 2.997) discard;
}
