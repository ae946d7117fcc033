// Records all that lighting needs to know of a surface, in two draws. Twin: probe-lights.frag.glsl.
#include "surface.glsl"

uniform bool receivesShadow;
uniform int part;
out uvec4 fragment;

void main() {
  vec3 normal = shadingNormal();
  vec3 plane = faceNormal();
  float footprint = min(length(dFdx(position)), length(dFdy(position)));
#ifdef UNLIT
  uint kind = uint(SURFACE_UNLIT);
#else
  uint kind = uint(receivesShadow ? SURFACE_RECEIVER : SURFACE_LIT);
#endif
  discardIfClear();
  fragment = part == 0
    ? floatBitsToUint(vec4(position, footprint))
    : uvec4(packSnorm2x16(normal.xy), packSnorm2x16(plane.xy), packSnorm2x16(vec2(normal.z, plane.z)), kind);
}
