// Records a surface for trace.frag.glsl: 11 bits for each half of its normal, 8 for its roughness, and whether it needs bias.
#include "../lib/frame.glsl"
#include "../lib/material.glsl"
#include "../lib/octahedron.glsl"
#include "sky-views.glsl"

in vec3 position;
out uint fragment;

#include "../lib/normal.glsl"

void main() {
  vec3 normal = onSeenSide(meshNormal());
#if defined(PHONG) || defined(UNLIT) || defined(CATCHER)
  float roughness = 1.0;
#else
  float roughness = metallicAndRoughness().y;
#endif
#ifdef CLEARCOAT
  roughness = mix(roughness, min(roughness, material[MATERIAL_CLEARCOAT].y), 0.5 * material[MATERIAL_CLEARCOAT].x);
#endif
#ifdef CATCHER
  bool biased = false;
#else
  bool biased = !isOpenGround(position, normal);
#endif
  uvec3 bits = uvec3(vec3(foldOctahedron(normal) * 1023.0 + 1023.0, roughness * 255.0) + 0.5);
  float alpha = baseColor().a;
  cutOut(alpha);
#if defined(BLEND) && !defined(CATCHER)
  if (alpha < HIDES_ALL) discard;
#endif
  fragment = bits.x << 21 | bits.y << 10 | bits.z << 2 | uint(biased) << 1 | 1u;
}
