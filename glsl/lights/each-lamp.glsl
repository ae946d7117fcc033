// Visits every lamp that reaches a surface. It follows visit.glsl.
#ifdef ANY_LAMP
#include "lamp.glsl"
#include "lamp-shadows.glsl"

// The lamp being visited; set by approachLamp.
vec3 fromLamp;
float inverseDistance;
float lampFacing;
vec3 arriving;

// Returns whether any of its light would arrive if nothing were in the way.
bool approachLamp(int row, vec4 place, vec3 color, const bool cone) {
  fromLamp = position - place.xyz;
  inverseDistance = inversesqrt(squareOf(fromLamp));
  lampFacing = -dot(normal, fromLamp) * inverseDistance;
  arriving = lampLight(row, place, color, fromLamp, cone, footprint);
  return lampFacing > 0.0 && maxOf(arriving) > 0.0;
}

void visitLamp(int row) {
  vec4 color = lightData(row, LIGHT_COLOR);
  if (!approachLamp(row, lightData(row, LIGHT_PLACE), color.rgb, LAMPS_HAVE_CONES)) return;
  float visibility = 1.0;
#if defined(ATLAS_SPOTS) || defined(ATLAS_FACES)
  if (receivesShadow && color.w != 0.0) {
    visibility = tooGrazing(row, lampFacing) ? 0.0 : atlasVisibility(row, color.w, fromLamp, inverseDistance, lampFacing);
  }
#endif
#ifdef TINTS
  lightTint = receivesShadow && color.w != 0.0 && visibility > 0.0 ? lampTint(row, color.w, fromLamp, false) : vec3(1.0);
#endif
  addLight(row, fromLamp * -inverseDistance, lampFacing, arriving, visibility);
}

void visitCube(highp samplerCube cube, const int slot) {
  int row = CUBE_ROW + slot;
  vec4 color = cubeData[slot * CUBE_COLUMNS + LIGHT_COLOR];
  vec4 map = cubeData[slot * CUBE_COLUMNS + LIGHT_MAP];
  if (!approachLamp(row, cubeData[slot * CUBE_COLUMNS + LIGHT_PLACE], color.rgb, CUBES_HAVE_CONES)) return;
  float visibility = 1.0;
  if (receivesShadow) {
    visibility = tooGrazing(row, lampFacing) ? 0.0 : cubeVisibility(cube, row, color.w, map, fromLamp, inverseDistance, lampFacing);
  }
#ifdef TINTS
  lightTint = receivesShadow && visibility > 0.0 ? lampTint(row, color.w, fromLamp, true) : vec3(1.0);
#endif
  addLight(row, fromLamp * -inverseDistance, lampFacing, arriving, visibility);
}

// The masks come from boxes, which are larger than spheres and cones. Weeding them first is cheap, and keeps
// neighbouring pixels from sitting idle through the shadows of lamps that miss them.
uvec4 weed(uvec4 lamps, int firstRow) {
  uvec4 kept = lamps;
  if (anyBit(lamps)) do {
    uvec4 bit = lowestBit(lamps);
    int row = firstRow + indexOf(bit);
    vec4 place = lightData(row, LIGHT_PLACE);
    vec3 away = position - place.xyz;
    float distanceSquared = dot(away, away);
    bool misses = distanceSquared * place.w >= 1.0 || dot(away, normal) >= 0.0;
#ifdef CONES
    vec4 axis = lightData(row, LIGHT_CONE);
    misses = dot(away, axis.xyz) + axis.w * sqrt(distanceSquared) <= 0.0 || misses;
#endif
    kept ^= bit * uint(misses);
    lamps ^= bit;
  } while (anyBit(lamps));
  return kept;
}

void visitLamps() {
#ifdef CUBE_0
  visitCube(cube0, 0);
#endif
#ifdef CUBE_1
  visitCube(cube1, 1);
#endif
#ifdef CUBE_2
  visitCube(cube2, 2);
#endif
#ifdef CUBE_3
  visitCube(cube3, 3);
#endif
#ifdef LAMPS
  int group = 0;
  do {
    int firstRow = LAMP_ROW + group * GROUP_SIZE;
    uvec4 lamps = weed(lampsReaching(position, group), firstRow);
    if (anyBit(lamps)) do {
      uvec4 bit = lowestBit(lamps);
      visitLamp(firstRow + indexOf(bit));
      lamps ^= bit;
    } while (anyBit(lamps));
  } while (++group * GROUP_SIZE < int(lampCount));
#endif
}
#endif
