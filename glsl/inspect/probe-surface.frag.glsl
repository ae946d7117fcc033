// Records all that lighting needs to know of a surface, in three draws, and the sky's light in two more. Twin: probe-lights.frag.glsl.
uniform vec2 probedBlock;
#define PICTURE_PIXEL (gl_FragCoord.xy + probedBlock)
#include "surface.glsl"

uniform int part;
out uvec4 fragment;

void main() {
  normal = shadingNormal();
  planeNormal = faceNormal();
  describeReceiver();
#ifdef UNLIT
  uint kind = uint(SURFACE_UNLIT);
#else
  uint kind = uint(receivesShadow ? SURFACE_RECEIVER : SURFACE_LIT);
#endif
#ifdef SKY_LIT
  fragment = floatBitsToUint(part == 3 ? inspectedSkyShare() : vec4(environmentAt(normal, 1.0), 0.0));
#else
  fragment = uvec4(0u);
#endif
  discardIfClear();
  if (part == 0) fragment = floatBitsToUint(vec4(position, footprint));
  if (part == 1) fragment = uvec4(packSnorm2x16(normal.xy), packSnorm2x16(planeNormal.xy), packSnorm2x16(vec2(normal.z, planeNormal.z)), kind);
  if (part == 2) fragment = floatBitsToUint(vec4(pixelWidth, bulge, 0.0));
}
