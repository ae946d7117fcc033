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
// And the product of the lights' shadows.
vec3 unshadowed = vec3(1.0);
#if defined(GLASS) && !defined(READS_BEHIND)
// True for the first of blended glass's two draws, which needs no lights.
uniform bool filtering;
#else
const bool filtering = false;
#endif

#include "lights/receiver.glsl"

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  directLight += reflectance(normal, toLight, facing) * light * lightTint * (facing * visibility);
#ifdef CATCHER
  openLight += light * (facing / PI);
  unshadowed *= lightTint * visibility;
#endif
}

#ifdef ENVIRONMENT
#define SHADES_ENVIRONMENT
vec3 environmentLight(float occlusion);
#endif

#include "lights/visit.glsl"

vec3 shade(vec4 color) {
  normal = shadingNormal();
  planeNormal = faceNormal();
  toEye = eyeForward.w > 0.5 ? -eyeForward.xyz : -safeNormalize(position);
  describeSurface(color.rgb, normal);
  if (filtering) return vec3(0.0);
  vec3 emissive = material[MATERIAL_EMISSIVE_CUTOFF].rgb;
  float occlusion = 1.0;
#ifdef OCCLUSION_MAP
  occlusion = mix(1.0, readMap(OCCLUSION_MAP).r, material[MATERIAL_STRENGTHS].y);
#endif
  vec3 ambient = ambientLight(normal) * occlusion;
#ifdef BAKED_MAP
  ambient += diffuseColor * readMap(BAKED_MAP).rgb * (material[MATERIAL_STRENGTHS].w * occlusion);
#endif
  openLight = ambient;
#ifdef EMISSIVE_MAP
  emissive *= readMap(EMISSIVE_MAP).rgb;
#endif
  describeReceiver();
#ifdef ENVIRONMENT
  ambient += environmentLight(occlusion) * material[MATERIAL_DISPLAY].w;
#endif
  visitLights();
  return ambient + emissive + directLight / PI;
}
#endif

#ifdef FOG
float fogShare() {
  float depth = dot(position, eyeForward.xyz);
  vec2 both = vec2(saturate((depth - fogTerms.x) * fogTerms.y), fogTerms.z * max(depth, 0.0));
  if (fogTerms.w > 0.5) both *= both * vec2(3.0 - 2.0 * both.x, 1.0);
  return (both.x + 1.0 - exp(-both.y)) * material[MATERIAL_DISPLAY].x;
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
#ifdef OCCLUSION_MAP
  color.rgb *= mix(1.0, readMap(OCCLUSION_MAP).r, material[MATERIAL_STRENGTHS].y);
#endif
#ifdef BAKED_MAP
  color.rgb *= readMap(BAKED_MAP).rgb * material[MATERIAL_STRENGTHS].w;
#endif
  vec3 light = finiteLight((color.rgb + material[MATERIAL_EMISSIVE_CUTOFF].rgb) * exposure);
#else
  vec3 light = finiteLight(shade(color) * exposure);
#endif
#if defined(FOG) && defined(GLASS)
  // What lies behind has its own fog already.
  light = mix(light, fogColor.rgb * (1.0 - transmitted), fogShare());
#elif defined(FOG) && !defined(DISPLAY_BLEND) && defined(ADDITIVE)
  light *= 1.0 - fogShare();
#elif defined(FOG) && !defined(DISPLAY_BLEND)
  light = mix(light, fogColor.rgb, fogShare());
#endif
#ifdef GLASS
  float cover = mix(1.0, saturate(color.a), material[MATERIAL_GLASS].z);
#elif defined(BLEND)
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

#ifdef GLASS
#include "lib/glass.glsl"

void main() {
  vec4 light = surfaceLight();
  fragment = throughGlass(light.rgb, light.a);
}
#else
void main() {
  vec4 light = surfaceLight();
#ifdef DISPLAY_BLEND
  vec3 color = material[MATERIAL_DISPLAY].y > 0.5 ? toDisplay(light.rgb) : toSrgb(min(light.rgb / max(exposure, 1e-9), 1.0));
#if defined(FOG) && !defined(CATCHER)
  color = mix(color, toSrgb(fogColor.rgb), fogShare());
#endif
  color = dither(color);
#elif defined(TO_CANVAS)
  vec3 color = dither(toDisplay(light.rgb));
#elif defined(MULTIPLY)
  vec3 color = light.rgb / max(exposure, 1e-9);
#else
  vec3 color = packHdr(light.rgb);
#endif
#ifdef MULTIPLY
  fragment = vec4(mix(vec3(1.0), color, light.a), 1.0);
#elif defined(ADDITIVE)
  // A page cannot be added to, so over one it covers as much as it shines.
  fragment = vec4(color, saturate(maxOf(color))) * light.a;
#else
  fragment = vec4(color, 1.0) * light.a;
#endif
}
#endif
