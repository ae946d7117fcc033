// How much of each kind of light reaches `position`: 1 is lit, and 0 shadowed. `facing` is N·L.
#include "atlas-lookup.glsl"
#include "cube-lookup.glsl"
#include "filters.glsl"
#ifdef SOFT
#include "soft.glsl"
#endif

// The automatic bias is in the maps and in their matrices already; see bias.ts.
float manualBias(int row, float facing) {
#ifdef MANUAL_BIAS
  vec4 bias = lightData(row, LIGHT_BIAS);
  return max(bias.y * (1.0 - facing), bias.x);
#else
  return 0.0;
#endif
}

// `toLamp` is the distance to a spot, and 0 for a sun.
float atlasVisibility(int row, int view, const bool perspective, vec3 toLight, float toLamp, float facing) {
  vec3 at = atlasFromLocal(row, view, position, perspective);
  if (!within(viewBounds(row, view), at.xy)) return 1.0;
  float bias = manualBias(row, facing);
#ifdef SOFT
  float size = lightData(row, LIGHT_COLOR).w;
  if (size > 0.0) return softAtlas(row, view, toLight, toLamp, size, bias);
#endif
  return filterAtlas(vec3(at.xy, min(at.z - bias, 1.0)));
}

// The cascade that holds a point, and how far the point has blended into the next. Past the last, the next is no shadow.
vec2 cascadeAt(int row, float count, vec3 point) {
  vec4 ends = lightData(row, LIGHT_SPLITS);
  vec2 startAndFade = lightData(row, LIGHT_MAP).xy;
  float away = (eyeForward.w > 0.5 ? dot(point, eyeForward.xyz) : length(point)) - startAndFade.x;
  vec3 passed = step(ends.xyz, vec3(away));
  float index = min(passed.x + passed.y + passed.z, count - 1.0);
  float end = ends.x + dot(passed, ends.yzw - ends.xyz);
  float start = index == count - 1.0 ? startAndFade.y : end * (1.0 - CASCADE_BLEND);
  return vec2(index, saturate((away - start) / max(end - start, 1e-20)));
}

float sunVisibility(int row, vec4 place, float facing) {
  vec2 cascade = cascadeAt(row, place.w, position);
  float shadow = 0.0;
  float weight = 1.0 - cascade.y;
  // Runs a second time only in the band where two cascades blend.
  do {
    shadow += weight * (1.0 - atlasVisibility(row, int(cascade.x), false, place.xyz, 0.0, facing));
    weight = cascade.y;
    cascade = vec2(cascade.x + 1.0, 0.0);
  } while (weight > 0.0 && cascade.x < place.w);
  return 1.0 - shadow;
}

float cubeVisibility(int row, vec3 fromLamp, float facing) {
  int slot = row - CUBE_ROW;
  vec4 map = lightData(row, LIGHT_MAP);
  map.y += manualBias(row, facing);
  mat3 face = cubeFace(fromLamp);
  vec2 place = placeOnFace(row, face, fromLamp);
  if (max(abs(place.x), abs(place.y)) > map.w) return 1.0;
#ifdef SOFT
  float size = lightData(row, LIGHT_COLOR).w;
  if (size > 0.0) return softCube(slot, map, -safeNormalize(fromLamp), length(fromLamp), size);
#endif
  float texel = 2.0 / map.z;
  vec2 f = fract((place + 1.0) * (0.5 * map.z) - 0.5);
  vec3 corner = face * vec3(place - (f + float(max(FILTER_TEXELS / 2 - 1, 0))) * texel, 1.0);
  mat2x3 steps = mat2x3(face[0] * texel, face[1] * texel);
  float depth = min(cubeReceiverDepth(map, fromLamp), 1.0);
  float result = 1.0;
#define FILTER(cube) filterCube(cube, corner, steps, f, depth)
  ON_CUBES(FILTER)
  return result;
}
