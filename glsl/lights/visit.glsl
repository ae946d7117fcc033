// Visits every light that reaches a surface. The includer declares `position`, `normal`, `planeNormal` and addLight, and
// includes receiver.glsl first. addLight finds in `lightTint` what glass lets through.
#include "light-data.glsl"
#include "shadows.glsl"
#ifdef TINTS
#include "tint-filter.glsl"
#endif

bool tooGrazing(int row, float facing) {
#ifdef MANUAL_BIAS
  return facing < lightData(row, LIGHT_BIAS).z;
#else
  return false;
#endif
}

void visitSun(int row) {
  vec4 place = lightData(row, LIGHT_PLACE);
  vec4 color = lightData(row, LIGHT_COLOR);
  float facing = dot(normal, place.xyz);
  if (facing <= 0.0) return;
  float visibility = 1.0;
  if (receivesShadow && place.w > 0.0) visibility = tooGrazing(row, facing) ? 0.0 : sunVisibility(row, place, color.w, facing);
#ifdef TINTS
  lightTint = receivesShadow && place.w > 0.0 && visibility > 0.0 ? sunTint(row, place, color.w) : vec3(1.0);
#endif
  addLight(row, place.xyz, facing, color.rgb, visibility);
}

#if !defined(NO_LAMPS) && (defined(LAMPS) || defined(CUBE_0) || defined(CUBE_1) || defined(CUBE_2) || defined(CUBE_3))
#define ANY_LAMP
// In each-lamp.glsl, which must follow.
void visitLamps();
#endif

void visitLights() {
#ifdef SUNS
  int row = SUN_ROW;
  int end = SUN_ROW + int(sunCount);
  if (row < end) do {
    visitSun(row);
  } while (++row < end);
#endif
#ifdef ANY_LAMP
  visitLamps();
#endif
}
