// How much of a sun's light reaches `position`: 1 is lit, and 0 shadowed. `facing` is N·L.
#include "atlas-lookup.glsl"
#include "cube-lookup.glsl"
#include "bias.glsl"
#include "filters.glsl"
#ifdef SOFT
#include "soft.glsl"
#endif

float cascadeVisibility(int row, int view, float size, vec3 toLight, float facing) {
  aimCascade(row, view);
  vec3 at = cascadePlace(position);
  at.z -= manualBias(row, facing) + curveLift(row, toLight, facing, cascadeScale.x) * cascadeScale.y;
  if (!inTile(at.xy, size)) return 1.0;
#ifdef SOFT
  float spread = lightData(row, LIGHT_MAP).x;
  if (spread > 0.0) return softCascade(row, size, toLight, facing, spread, at.z);
#endif
  vec2 rise = -vec2(dot(planeNormal, viewX.xyz) / dot(viewX.xyz, viewX.xyz), dot(planeNormal, viewY.xyz) / dot(viewY.xyz, viewY.xyz));
  vec2 slope = limitSlope(row, rise * cascadeScale.y, -dot(planeNormal, toLight), cascadeScale.x * cascadeScale.y, facing);
  return unstretch(row, filterAtlas(at, slope), cascadeScale.x, toLight);
}

float sunVisibility(int row, vec4 place, float size, float facing) {
  vec2 cascade = cascadeAt(row, place.w, position);
  float shadow = 0.0;
  float weight = 1.0 - cascade.y;
  // Runs a second time only in the band where two cascades blend.
  do {
    shadow += weight * (1.0 - cascadeVisibility(row, int(cascade.x), size, place.xyz, facing));
    weight = cascade.y;
    cascade = vec2(cascade.x + 1.0, 0.0);
  } while (weight > 0.0 && cascade.x < place.w);
  return 1.0 - shadow;
}
