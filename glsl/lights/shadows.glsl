// How much of each kind of light reaches `position`: 1 is lit, and 0 shadowed. `facing` is N·L.
#include "atlas-lookup.glsl"
#include "cube-lookup.glsl"
#include "filters.glsl"
#ifdef SOFT
#include "soft.glsl"
#endif

// A plane steeper than this to the light is all but unlit, and is followed no further.
const float MAX_TANGENT = 256.0;
// A fudge factor: with the casters' own push, enough for both walls of a square corner.
const float CREASE_TANGENT = 1.2;

float manualBias(int row, float facing) {
#ifdef MANUAL_BIAS
  vec4 bias = lightData(row, LIGHT_BIAS);
  return max(bias.y * (1.0 - facing), bias.x);
#else
  return 0.0;
#endif
}

// 1 with the automatic bias. With any other it is 0, and the filter is the textbook's.
float automatic(int row) {
#ifdef MANUAL_BIAS
  return 1.0 - lightData(row, LIGHT_BIAS).w;
#else
  return 1.0;
#endif
}

// The automatic bias has three parts, which bias.ts explains; the receiver's slope is the one that is worked out here.
// `texelDepth` is a texel's width in units of depth.
vec2 limitSlope(int row, vec2 rise, float run, float texelDepth, float facing) {
  // A facet much steeper than its smooth normal is at the rim of a curve, and following it would let light through.
  float limit = clamp(1.25 / facing, 12.0, MAX_TANGENT) * texelDepth * automatic(row);
  return clamp(rise / (abs(run) < 1e-30 ? 1e-30 : run), -limit, limit);
}

// Grazing light stretches a texel along the surface, and the filter's ramp with it, into a smear that no light of
// size 0 would cast. Where that spans many pixels, the ramp is steepened about its middle, which moves no edge, until
// it is at most as narrow as under light from straight above. `texel` is a texel's width at the receiver.
float unstretch(int row, float visibility, float texel, vec3 toLight) {
#if FILTER_TEXELS > 2
  float stretch = 1.0 / max(abs(dot(planeNormal, toLight)), 0.05);
  float gain = clamp(stretch * min(texel / (2.0 * pixelWidth), 1.0), 1.0, 3.0);
  visibility = saturate((visibility - 0.5) * mix(1.0, gain, automatic(row)) + 0.5);
#endif
  return visibility;
}

// `toLamp` is the distance to a spot, and 0 for a sun.
float atlasVisibility(int row, int view, const bool perspective, vec3 toLight, float toLamp, float facing) {
  mat4 rows = viewRows(row, view, perspective);
  vec4 at = vec4(position, 1.0) * rows;
  at.xyz /= max(at.w, 1e-20);
  if (!within(viewBounds(row, view), at.xy)) return 1.0;
  float bias = manualBias(row, facing);
#ifdef SOFT
  float size = lightData(row, LIGHT_COLOR).w;
  if (size > 0.0) return softAtlas(row, view, toLight, toLamp, size, bias);
#endif
  vec4 a = vec4(planeTangents[0], 0.0) * rows;
  vec4 b = vec4(planeTangents[1], 0.0) * rows;
  vec3 plane = cross(a.xyz - at.xyz * a.w, b.xyz - at.xyz * b.w);
  vec4 metrics = viewMetrics(row, view);
  vec2 slope = limitSlope(row, -plane.xy, plane.z, metrics.x * metrics.y / at.w, facing);
  return unstretch(row, filterAtlas(vec3(at.xy, at.z - bias), slope), metrics.x * at.w, toLight);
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

float cubeVisibility(int row, vec4 map, vec3 fromLamp, float inverseDistance, float facing) {
  int slot = row - CUBE_ROW;
  map.y += manualBias(row, facing);
  mat3 face = cubeFace(fromLamp);
  vec2 place = placeOnFace(row, face, fromLamp);
  if (max(abs(place.x), abs(place.y)) > map.w) return 1.0;
#ifdef SOFT
  float size = lightData(row, LIGHT_COLOR).w;
  if (size > 0.0) return softCube(slot, map, fromLamp * -inverseDistance, 1.0 / inverseDistance, size);
#endif
  float texel = 2.0 / map.z;
  float depth = cubeReceiverDepth(map, dot(fromLamp, fromLamp) * inverseDistance);
  // The distance to a plane is h |d| / (N·d) along d = (u, v, 1); this is its derivative by u and v.
  vec3 local = fromLamp * face;
  vec2 texelTangent = texel / faceCrop(row, face).xy;
  float height = dot(planeNormal, fromLamp);
  vec2 rise = (local.xy * (height * inverseDistance * inverseDistance) - (planeNormal * face).xy) * texelTangent * (local.z * depth);
  vec2 slope = limitSlope(row, rise, height, abs(depth) * texel, facing);
  vec2 shift = 0.5 - fract((place + 1.0) * (0.5 * map.z) - 0.5);
  vec3 middle = face * vec3(place + shift * texel, 1.0);
  float ringDepth = CREASE_TANGENT * automatic(row) * max(texelTangent.x, texelTangent.y) * local.z * map.x;
  vec3 depths = vec3(depth + dot(shift, slope), depth, ringDepth);
  mat2x3 steps = mat2x3(face[0] * texel, face[1] * texel);
  float result = 1.0;
#define FILTER(cube) filterCube(cube, middle, steps, shift, depths, slope)
  ON_CUBES(FILTER)
  return unstretch(row, result, max(texelTangent.x, texelTangent.y) * local.z, fromLamp * inverseDistance);
}
