// How much of a lamp's light reaches `position`. It follows shadows.glsl.
#include "cube-filter.glsl"

#ifdef SOFT
float softLamp(highp samplerCube cube, const int kind, int row, float size, vec4 map, vec3 away, float facing, float texel) {
  softRow = row;
  softSize = size;
  softMap = map;
  softFacing = facing;
  float toLamp = length(away);
  return softVisibility(cube, kind, away, away / -toLamp, toLamp, map.x, texel, min(4.0 * map.x, 0.3 * toLamp));
}

float softAtlas(int row, float size, vec4 map, vec3 away, float facing) {
  aimAtlas(row, lampView(size, away));
  return softLamp(cube0, 1, row, size, map, away, facing, map.z * (size < 0.0 ? maxOf(abs(away)) : dot(away, viewZ.xyz)));
}

float softCube(highp samplerCube cube, int row, float size, vec4 map, vec3 away, float facing) {
  return softLamp(cube, 2, row, size, map, away, facing, 2.0 * maxOf(abs(away)) / size);
}
#endif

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

#ifdef TINTS
// `size` is the lamp's, from LIGHT_COLOR.
vec3 lampTint(int row, float size, vec3 fromLamp, const bool cube) {
  float away = length(fromLamp);
  int view = cube ? faceIndex(fromLamp) : lampView(size, fromLamp);
  vec2 place;
  mat2x3 across;
  if (cube) {
    mat3 face = cubeFace(fromLamp);
    vec4 crop = faceCrop(row, fromLamp);
    place = placeOnFace(crop, face, fromLamp) * 0.5 + 0.5;
    across = mat2x3(face[0] / crop.x, face[1] / crop.y) * (2.0 * dot(fromLamp, face[2]));
  } else {
    aimAtlas(row, view);
    vec3 at = lampPlace(fromLamp);
    vec3 right = viewX.xyz - viewZ.xyz * dot(viewX.xyz, viewZ.xyz);
    vec3 up = viewY.xyz - viewZ.xyz * dot(viewY.xyz, viewZ.xyz);
    place = at.xy / abs(size);
    across = mat2x3(right / dot(right, right), up / dot(up, up)) * (abs(size) / at.z);
  }
  return aimTint(row, view, LAMP_VIEW, place, away) ? filterTint(row, across, -fromLamp / away, away) : vec3(1.0);
}
#endif
