// The inspector's false-colour views, in place of surface.frag.glsl.
#include "surface.glsl"
#include "palette.glsl"

// An index into VIEWS in views.ts.
uniform int mode;
const int SHADOWS = 1;
const int CASCADES = 2;
const int TEXEL_DENSITY = 3;
const int REDRAWS = 4;
// The one light to show: its row, -1 if it has none, -2 for all lights and the sky, or -3 for the sky alone.
uniform int onlyRow;
// For each level of the sky's maps, whether this frame drew it.
uniform vec3 skyRedrawn;
out vec4 fragment;

float reaching = 0.0;
vec3 unshadowed = vec3(0.0);
float strongest = 0.0;
int strongestRow = -1;
vec3 redraws = vec3(0.0);

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility);

#include "../lights/each-light.glsl"
#include "locate.glsl"

vec3 redrawAt(int row) {
  int view = viewAt(row);
  if (!receivesShadow || !viewCovers(row, view)) return NO_MAP;
  // Twin: markRedraws in views.ts.
  uvec2 bits = texelFetch(lightTable, ivec2(spareColumn(row, view), row), 0).zw;
  return redrawColor(vec4(unpackSnorm2x16(bits.x), unpackSnorm2x16(bits.y)), texelAt(row, view, position) / mapSize(row));
}

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  if (onlyRow != -2 && row != onlyRow) return;
  float weight = maxOf(light) * facing;
  reaching += weight;
  unshadowed += weight * visibility * lightTint;
  if (mode == REDRAWS) redraws += weight * redrawAt(row);
  if (weight <= strongest || mapSize(row) == 0.0) return;
  strongest = weight;
  strongestRow = row;
}

vec3 cascadeTint(int row) {
  int view = viewAt(row);
  if (view < 0) return NO_MAP;
  if (hasFaces(row)) return viewColor(view);
  float count = lightData(row, LIGHT_PLACE).w;
  if (!isSun(row) || count == 1.0) return viewCovers(row, view) ? viewColor(view) : NO_MAP;
  vec2 cascade = cascadeAt(row, count, position);
  return mix(viewColor(int(cascade.x)), cascade.x + 1.0 < count ? viewColor(int(cascade.x) + 1) : NO_MAP, cascade.y);
}

// Blue where a texel covers a quarter of a pixel's width, green at one pixel, yellow at four and red at sixteen.
vec3 densityColor(float pixelsInTexel) {
  float level = 0.25 * log2(pixelsInTexel);
  return mix(mix(mix(viewColor(2), REUSED, saturate(level + 1.0)), PATCHED, saturate(level)), REDRAWN, saturate(level - 1.0));
}

vec3 densityTint(int row, vec3 alongX, vec3 alongY) {
  int view = viewAt(row);
  if (!viewCovers(row, view)) return NO_MAP;
  vec2 at = texelAt(row, view, position);
  mat2 texelsPerPixel = mat2(texelAt(row, view, position + alongX) - at, texelAt(row, view, position + alongY) - at);
  vec3 tint = densityColor(1.0 / max(abs(determinant(texelsPerPixel)), 1e-12));
  // Texels large enough to see are drawn as a chequerboard.
  float clear = 1.0 - smoothstep(0.25, 0.5, max(length(texelsPerPixel[0]), length(texelsPerPixel[1])));
  return tint * (1.0 - 0.16 * clear * mod(floor(at.x) + floor(at.y), 2.0));
}

// What the view shows of the sky's maps.
vec3 skyTint = NO_MAP;

#ifdef SKY_LIT
void addSky(float pixelArea) {
  vec3 skyArrives = inspectedSkyShare().rgb;
  float skyWeight = PI * maxOf(environmentAt(normal, 1.0));
#ifdef SKY_SHADOWS
  int level = int(skyMore.x) - 1;
  while (level > 0 && maxOf(abs(position - skyCubes[level].xyz)) > 0.875 * skyCubes[level].w) level--;
  float texel = skyTerms.y * skyCubes[level].w;
  if (receivesShadow) {
    skyTint = mode == CASCADES ? viewColor(level) : mode == REDRAWS ? mix(REUSED, REDRAWN, skyRedrawn[level]) : densityColor(texel * texel / pixelArea);
  }
#endif
  if (onlyRow > -2) return;
  reaching += skyWeight;
  unshadowed += skyWeight * skyArrives;
  redraws += skyWeight * skyTint;
}
#endif

void main() {
  normal = shadingNormal();
  planeNormal = faceNormal();
  vec3 alongX = dFdx(position);
  vec3 alongY = dFdy(position);
  vec3 color = UNREACHED * 0.6;
#ifndef UNLIT
  describeReceiver();
#ifdef SKY_LIT
  addSky(length(cross(alongX, alongY)));
#endif
  visitLights();
  // A fixed light from above, so that shapes still read in flat colour.
  float relief = 0.82 + dot(normal, vec3(0.05, 0.18, 0.08));
  float lit = reaching > 0.0 ? dot(unshadowed, vec3(1.0 / 3.0)) / reaching : 0.0;
  int row = onlyRow >= 0 && isSun(onlyRow) ? onlyRow : strongestRow;
  if (mode == SHADOWS && reaching > 0.0) color = unshadowed / reaching;
  else if (mode == CASCADES && row >= 0) color = (receivesShadow ? cascadeTint(row) : NO_MAP) * relief * mix(0.5, 1.0, lit);
  else if (reaching <= 0.0) color = UNREACHED * relief;
  else if (mode == REDRAWS) color = redraws / reaching * relief * mix(0.5, 1.0, lit);
  else if (row < 0) color = (onlyRow <= -2 ? skyTint : NO_MAP) * relief * mix(0.5, 1.0, lit);
  else color = (receivesShadow ? densityTint(row, alongX, alongY) : NO_MAP) * relief * mix(0.5, 1.0, lit);
#endif
  discardIfClear();
  fragment = vec4(color, 1.0);
}
