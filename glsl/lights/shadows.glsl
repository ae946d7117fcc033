// How much of each kind of light reaches `position`: 1 is lit, and 0 shadowed. `facing` is N·L.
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

// For a spot, or a point whose faces are in the atlas.
float atlasVisibility(int row, float size, vec3 fromLamp, float inverseDistance, float facing) {
  vec3 toLight = fromLamp * -inverseDistance;
#ifdef SOFT
  vec4 map = lightData(row, LIGHT_MAP);
  if (map.x > 0.0) return softAtlas(row, size, map, fromLamp, facing);
#endif
  aimAtlas(row, lampView(size, fromLamp));
  vec3 at = lampPlace(fromLamp);
  if (!inTile(at.xy, abs(size))) return 1.0;
  // The view's right and up, each as long as there are texels in a unit of tangent.
  vec3 right = viewX.xyz - viewZ.xyz * dot(viewX.xyz, viewZ.xyz);
  vec3 up = viewY.xyz - viewZ.xyz * dot(viewY.xyz, viewZ.xyz);
  vec2 squares = vec2(dot(right, right), dot(up, up));
  float tangent = inversesqrt(min(squares.x, squares.y));
  float texel = tangent / at.z;
  // 1 / depth is linear across the view for any plane.
  vec2 rise = -viewZ.w * vec2(dot(planeNormal, right), dot(planeNormal, up)) / squares;
  vec2 slope = limitSlope(row, rise, dot(planeNormal, fromLamp), tangent * viewZ.w * at.z, facing);
  // The faces of a point meet in a room's creases, where the other wall is nearer than this one's plane.
  float crease = size < 0.0 ? CREASE_TANGENT * FILTER_REACH * tangent * viewZ.w * at.z * automatic(row) : 0.0;
  at.z = manualLampDepth(row, size, at.z / max(1.0 - curveLift(row, toLight, facing, texel) * inverseDistance, 0.5), inverseDistance, facing);
  at.z -= crease;
  return unstretch(row, filterAtlas(at, slope), texel, toLight);
}

float cubeVisibility(highp samplerCube cube, int row, float size, vec4 map, vec3 fromLamp, float inverseDistance, float facing) {
  vec3 toLight = fromLamp * -inverseDistance;
  float texel = 2.0 / size;
  map.z += manualBias(row, facing);
#ifdef SOFT
  if (map.x > 0.0) return softCube(cube, row, size, map, fromLamp, facing);
#endif
  mat3 face = cubeFace(fromLamp);
  vec4 crop = faceCrop(row, fromLamp);
  vec2 place = placeOnFace(crop, face, fromLamp);
  if (!onFace(map, place)) return 1.0;
  vec3 local = fromLamp * face;
  float depth = cubeReceiverDepth(map, -dot(fromLamp, toLight) - curveLift(row, toLight, facing, texel * local.z));
  // The distance to a plane is h |d| / (N·d) along d = (u, v, 1); this is its derivative by u and v.
  vec2 texelTangent = texel / crop.xy;
  float height = dot(planeNormal, fromLamp);
  vec2 rise = (local.xy * (height * inverseDistance * inverseDistance) - (planeNormal * face).xy) * texelTangent * (local.z * depth);
  vec2 slope = limitSlope(row, rise, height, abs(depth) * texel, facing);
  vec2 shift = 0.5 - fract((place + 1.0) * (0.5 * size) - 0.5);
  float width = max(texelTangent.x, texelTangent.y) * local.z;
  vec3 depths = vec3(depth + dot(shift, slope), depth, CREASE_TANGENT * automatic(row) * width * map.y);
  mat2x3 steps = mat2x3(face[0] * texel, face[1] * texel);
  float visibility = filterCube(cube, face * vec3(place + shift * texel, 1.0), steps, shift, depths, slope, pixelWidth / width);
  return unstretch(row, visibility, width, toLight);
}
