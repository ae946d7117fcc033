// What every inspecting surface shader starts with: the renderer's own normals and cut-outs.
#include "../lib/frame.glsl"
#include "../lib/material.glsl"

in vec3 position;
vec3 normal;
vec3 planeNormal;

#include "../lib/normal.glsl"
#include "../lights/receiver.glsl"
#if defined(GRID) || defined(CHECKER)
#include "../lib/patterns.glsl"
#endif

// Looks through glass that casts no shadow, and through a floor that has faded away. Call it after taking derivatives.
void discardIfClear() {
  float alpha = baseColor().a;
  cutOut(alpha);
#ifdef BLEND
  if (alpha < material[MATERIAL_EMISSIVE_CUTOFF].a) discard;
#endif
#if defined(GRID) || defined(CHECKER)
  if (patternFade() > 0.99) discard;
#endif
}
