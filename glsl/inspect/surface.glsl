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
  return skyShare(pow(metallicAndRoughness().y, 2.0));
#endif
}
#endif

// Looks through whatever lets half the light pass, and through a floor that has faded away. Call it after taking derivatives.
void discardIfClear() {
  float alpha = baseColor().a;
  cutOut(alpha);
#if defined(ADDITIVE) || defined(MULTIPLY)
  if (alpha >= 0.0) discard;
#elif defined(GLASS)
  if (mix(1.0, alpha, material[MATERIAL_GLASS].z) * (1.0 - glassShare() * (1.0 - metallicAndRoughness().x)) < 0.5) discard;
#elif defined(BLEND) && !defined(CATCHER)
  if (alpha < (material[MATERIAL_EMISSIVE_CUTOFF].a > 0.0 ? material[MATERIAL_EMISSIVE_CUTOFF].a : 0.5)) discard;
#endif
#if defined(GRID) || defined(CHECKER)
  if (patternFade() > 0.99) discard;
#endif
}
