// Visits every light that reaches a surface. The includer declares `position`, `normal`, `planeNormal` and addLight.
mat2x3 planeTangents;
float pixelWidth;
#include "light-data.glsl"
#include "lamp.glsl"
#include "shadows.glsl"

uniform bool receivesShadow;

const int WITH_NO_MAP = 0;
const int WITH_ATLAS = 1;
const int WITH_CUBE = 2;

bool tooGrazing(int row, float facing) {
#ifdef MANUAL_BIAS
  return facing < lightData(row, LIGHT_BIAS).z;
#else
  return false;
#endif
}

void visitSun(int row, bool receives) {
  vec4 place = lightData(row, LIGHT_PLACE);
  float facing = dot(normal, place.xyz);
  if (facing <= 0.0) return;
  float visibility = 1.0;
  if (receives && place.w > 0.0) visibility = tooGrazing(row, facing) ? 0.0 : sunVisibility(row, place, facing);
  addLight(row, place.xyz, facing, lightData(row, LIGHT_COLOR).rgb, visibility);
}

void visitLamp(int row, const int map, const bool cone, bool receives, float footprint) {
#define LAMP_DATA(column) (map == WITH_CUBE && CUBES <= FEW_CUBES ? fewCubeData(row, column) : lightData(row, column))
  vec4 place = LAMP_DATA(LIGHT_PLACE);
  vec3 fromLamp = position - place.xyz;
  float inverseDistance = inversesqrt(squareOf(fromLamp));
  vec3 toLight = fromLamp * -inverseDistance;
  float facing = dot(normal, toLight);
  vec3 light = lampLight(row, place, LAMP_DATA(LIGHT_COLOR).rgb, fromLamp, cone, footprint);
  if (facing <= 0.0 || maxOf(light) <= 0.0) return;
  float visibility = 1.0;
  if (map != WITH_NO_MAP && receives) {
    if (tooGrazing(row, facing)) visibility = 0.0;
    else if (map == WITH_CUBE) visibility = cubeVisibility(row, LAMP_DATA(LIGHT_MAP), fromLamp, inverseDistance, facing);
    else visibility = atlasVisibility(row, 0, true, toLight, 1.0 / inverseDistance, facing);
  }
  addLight(row, toLight, facing, light, visibility);
}

#ifdef CUBE_CONES
const bool CUBES_HAVE_CONES = true;
#else
const bool CUBES_HAVE_CONES = false;
#endif

// The masks come from boxes, which are larger than spheres and cones. Weeding them first is cheap, and keeps
// neighbouring pixels from sitting idle through the shadows of lamps that miss them.
uint weed(uint lamps, int firstRow, const bool cone) {
  uint kept = lamps;
  if (lamps != 0u) do {
    int row = firstRow + lowestBit(lamps);
    uint rest = lamps & (lamps - 1u);
    vec4 place = lightData(row, LIGHT_PLACE);
    vec3 fromLamp = position - place.xyz;
    float distanceSquared = dot(fromLamp, fromLamp);
    bool misses = distanceSquared * place.w >= 1.0 || dot(fromLamp, normal) >= 0.0;
    if (cone) {
      vec4 axis = lightData(row, LIGHT_CONE);
      misses = dot(fromLamp, axis.xyz) + axis.w * sqrt(distanceSquared) <= 0.0 || misses;
    }
    kept ^= misses ? lamps ^ rest : 0u;
    lamps = rest;
  } while (lamps != 0u);
  return kept;
}

#define VISIT_CUBE(slot) if (CUBES > slot) visitLamp(CUBE_ROW + slot, WITH_CUBE, CUBES_HAVE_CONES, receives, footprint);

void visitLights() {
  bool receives = receivesShadow;
  planeTangents = mat2x3(safeNormalize(dFdx(position)), safeNormalize(dFdy(position)));
  vec2 pixel = vec2(length(dFdx(position)), length(dFdy(position)));
  float footprint = min(pixel.x, pixel.y);
  pixelWidth = max(sqrt(pixel.x * pixel.y), 1e-20);
#ifdef SUNS
  int row = SUN_ROW;
  int end = SUN_ROW + int(sunCount);
  if (row < end) do {
    visitSun(row, receives);
  } while (++row < end);
#endif
#if CUBES > FEW_CUBES || defined(SPOTS) || defined(PLAIN_LAMPS)
  uvec4 lamps = lampsReaching(position);
#endif
#if CUBES <= FEW_CUBES
  VISIT_CUBE(0) VISIT_CUBE(1) VISIT_CUBE(2) VISIT_CUBE(3)
#else
  lamps.x = weed(lamps.x, CUBE_ROW, CUBES_HAVE_CONES);
  if (lamps.x != 0u) do {
    visitLamp(CUBE_ROW + lowestBit(lamps.x), WITH_CUBE, CUBES_HAVE_CONES, receives, footprint);
    lamps.x &= lamps.x - 1u;
  } while (lamps.x != 0u);
#endif
#ifdef SPOTS
  lamps.y = weed(lamps.y, SPOT_ROW, true);
  if (lamps.y != 0u) do {
    visitLamp(SPOT_ROW + lowestBit(lamps.y), WITH_ATLAS, true, receives, footprint);
    lamps.y &= lamps.y - 1u;
  } while (lamps.y != 0u);
#endif
#ifdef PLAIN_LAMPS
  if ((lamps.z | lamps.w) != 0u) do {
    bool low = lamps.z != 0u;
    visitLamp(PLAIN_ROW + (low ? 0 : 32) + lowestBit(low ? lamps.z : lamps.w), WITH_NO_MAP, true, receives, footprint);
    lamps.zw &= lamps.zw - uvec2(low, !low);
  } while ((lamps.z | lamps.w) != 0u);
#endif
}
