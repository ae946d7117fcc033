#include "lib/frame.glsl"
#include "lib/hdr.glsl"
#include "lib/tone-mapping.glsl"
#include "lib/material.glsl"

in vec3 position;
out vec4 fragment;

#if defined(GRID) || defined(CHECKER)
#include "lib/patterns.glsl"
#endif

#ifndef UNLIT
#include "lib/normal.glsl"
#include "lib/brdf.glsl"

vec3 normal;
vec3 planeNormal;
vec3 directLight = vec3(0.0);
// For a shadow catcher: all that would arrive if nothing were in the way.
vec3 openLight = vec3(0.0);

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  directLight += reflectance(normal, toLight, facing) * light * (facing * visibility);
#ifdef CATCHER
  openLight += light * (facing / PI);
#endif
}

#ifdef ENVIRONMENT
#define SHADES_ENVIRONMENT
vec3 environmentLight(float occlusion);
#endif

#include "lights/receiver.glsl"
#include "lights/each-light.glsl"

vec3 shade(vec4 color) {
  normal = shadingNormal();
  planeNormal = faceNormal();
  toEye = eyeForward.w > 0.5 ? -eyeForward.xyz : -safeNormalize(position);
  describeSurface(color.rgb, normal);
  vec3 emissive = material[MATERIAL_EMISSIVE_CUTOFF].rgb;
  float occlusion = 1.0;
#ifdef OCCLUSION_MAP
  occlusion = mix(1.0, readMap(OCCLUSION_MAP).r, material[MATERIAL_STRENGTHS].y);
#endif
  vec3 ambient = ambientLight(normal) * occlusion;
  openLight = ambient;
#ifdef EMISSIVE_MAP
  emissive *= readMap(EMISSIVE_MAP).rgb;
#endif
  describeReceiver();
#ifdef ENVIRONMENT
  ambient += environmentLight(occlusion);
#endif
  visitLights();
  return ambient + emissive + directLight / PI;
}
#endif

#ifdef FOG
float fogShare() {
  float depth = dot(position, eyeForward.xyz);
  return saturate((depth - fogTerms.x) * fogTerms.y + 1.0 - exp(-fogTerms.z * max(depth, 0.0)));
}
#else
float fogShare() {
  return 0.0;
}
#endif

#ifdef CATCHER
#include "lib/catcher.glsl"
#else
// Exposed light, and how much of what lies behind it hides.
vec4 surfaceLight() {
  vec4 color = baseColor();
#if defined(GRID) || defined(CHECKER)
  color.rgb = mix(color.rgb, material[MATERIAL_PATTERN_COLOR].rgb, patternCover());
#endif
#ifdef UNLIT
  vec3 light = finiteLight((color.rgb + material[MATERIAL_EMISSIVE_CUTOFF].rgb) * exposure);
#else
  vec3 light = finiteLight(shade(color) * exposure);
#endif
#ifdef FOG
  light = mix(light, fogColor.rgb, fogShare());
#endif
#ifdef BLEND
  float cover = saturate(color.a);
#else
  float cover = 1.0;
#endif
#if (defined(GRID) || defined(CHECKER)) && (defined(TRANSPARENT) || defined(BACKDROP))
  cover *= 1.0 - patternFade();
#elif defined(GRID) || defined(CHECKER)
  light = mix(light, backgroundColor.rgb, patternFade());
#endif
  cutOut(color.a);
  return vec4(light, cover);
}
#endif

void main() {
  vec4 light = surfaceLight();
#ifdef TO_CANVAS
  fragment = vec4(dither(toDisplay(light.rgb)), 1.0) * light.a;
#else
  fragment = vec4(packHdr(light.rgb), 1.0) * light.a;
#endif
}
