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

#if defined(ENVIRONMENT) && !defined(UNLIT)
#define SKY_LIT
vec3 toEye;
#include "../environment/arriving.glsl"

vec4 inspectedSkyShare() {
  toEye = eyeForward.w > 0.5 ? -eyeForward.xyz : -safeNormalize(position);
#ifdef PHONG
  return skyShare(1.0);
#else
  return skyShare(material[MATERIAL_FINISH].y * material[MATERIAL_FINISH].y);
#endif
}
#endif

// Looks through glass that casts no shadow, and through a floor that has faded away. Call it after taking derivatives.
void discardIfClear() {
  float alpha = baseColor().a;
  cutOut(alpha);
#if defined(BLEND) && !defined(CATCHER)
  if (alpha < material[MATERIAL_EMISSIVE_CUTOFF].a) discard;
#endif
#if defined(GRID) || defined(CHECKER)
  if (patternFade() > 0.99) discard;
#endif
}
