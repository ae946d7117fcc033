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

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  directLight += reflectance(normal, toLight, facing) * light * (facing * visibility);
}

#include "lights/receiver.glsl"
#include "lights/each-light.glsl"

vec3 shade(vec4 color) {
  normal = shadingNormal();
  planeNormal = faceNormal();
  toEye = eyeForward.w > 0.5 ? -eyeForward.xyz : -safeNormalize(position);
  describeSurface(color.rgb, normal);
  vec3 ambient = ambientLight(normal);
  vec3 emissive = material[MATERIAL_EMISSIVE_CUTOFF].rgb;
#ifdef OCCLUSION_MAP
  ambient *= mix(1.0, readMap(OCCLUSION_MAP).r, material[MATERIAL_STRENGTHS].y);
#endif
#ifdef EMISSIVE_MAP
  emissive *= readMap(EMISSIVE_MAP).rgb;
#endif
  describeReceiver();
  visitLights();
  return ambient + emissive + directLight / PI;
}
#endif

void main() {
  vec4 color = baseColor();
#if defined(GRID) || defined(CHECKER)
  color.rgb = mix(color.rgb, material[MATERIAL_PATTERN_COLOR].rgb, patternCover());
#endif
#ifdef UNLIT
  vec3 light = finiteLight((color.rgb + material[MATERIAL_EMISSIVE_CUTOFF].rgb) * exposure);
#else
  vec3 light = finiteLight(shade(color) * exposure);
#endif
#if defined(GRID) || defined(CHECKER)
  light = mix(light, backgroundColor.rgb, patternFade());
#endif
  cutOut(color.a);
#if defined(TO_CANVAS)
  fragment = vec4(dither(toDisplay(light)), 1.0);
#elif defined(BLEND)
  fragment = vec4(packHdr(light), 1.0) * saturate(color.a);
#else
  fragment = vec4(packHdr(light), 1.0);
#endif
}
