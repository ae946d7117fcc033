// Lights one recorded point with the renderer's own code: each pixel reports on the light in that row of the table.
#include "../lib/frame.glsl"
#include "palette.glsl"

uniform vec3 position;
uniform float leastWidth;
uniform uvec3 packedNormals;
// The rest of receiver.glsl's.
uniform vec4 receiver;
// The verdict plus 16 times the view, the visibility, and the two depths from 0 to 1. The view is 6 if no map was read.
// In the second row, what glass lets through.
out uvec4 fragment;

vec3 normal;
vec3 planeNormal;
mat2x3 planeTangents;
float reaching = 0.0;
vec3 passed = vec3(1.0);

#include "../lights/receiver.glsl"

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  reaching = visibility;
  passed = lightTint;
}

#include "../lights/each-light.glsl"
#include "locate.glsl"

// A gobo that passes less than this is said to mask.
const float MASKED = 0.02;

// A shadow sampler tells only which side of a depth its texel is on, so the depth is found by halving.
float atlasDepth(vec2 texel) {
  if (atlasTap(texel, 1.0) > 0.5) return 1.0;
  float depth = 0.0;
  for (float bit = 0.5; bit > 5e-8; bit *= 0.5) depth += bit * step(0.5, atlasTap(texel, depth + bit));
  return depth;
}

// With automatic bias, the filters compare a texel with the receiver's plane at that texel's centre, if that is nearer.
vec3 underTexel(int row, int view, float facing) {
  if (lightData(row, LIGHT_BIAS).w > 0.0 || facing * MAX_TANGENT < 1.0) return position;
  mat2x3 steps = planeTangents * max(footprint, 1e-3 * length(position));
  vec2 at = texelAt(row, view, position);
  mat2 texelsPerStep = mat2(texelAt(row, view, position + steps[0]) - at, texelAt(row, view, position + steps[1]) - at);
  return determinant(texelsPerStep) == 0.0 ? position : position + steps * (inverse(texelsPerStep) * (floor(at) + 0.5 - at));
}

// The receiver's depth after bias, and the depth in the texel that it falls on.
vec2 comparedDepths(int row, int view, float facing) {
  vec3 point = underTexel(row, view, facing);
  vec2 texel = texelAt(row, view, position);
  vec3 away = fromLampTo(row, position);
  if (isCube(row)) {
    vec3 way = cubeFace(away) * vec3(2.0 * texel / mapSize(row) - 1.0, 1.0);
    vec4 stored = vec4(cubeTap(cube0, way), cubeTap(cube1, way), cubeTap(cube2, way), cubeTap(cube3, way));
    float toLamp = min(length(away), length(fromLampTo(row, point)));
    return vec2(cubeReceiverDepth(lightData(row, LIGHT_MAP), toLamp) - manualBias(row, facing), stored[row - CUBE_ROW]);
  }
  float depth = isSun(row)
    ? min(cascadePlace(position).z, cascadePlace(point).z) - manualBias(row, facing)
    : manualLampDepth(row, lightData(row, LIGHT_COLOR).w, max(lampPlace(away).z, lampPlace(fromLampTo(row, point)).z), 1.0 / length(away), facing);
  return vec2(depth, atlasDepth(floor(texel) + 0.5));
}

// Why a lamp's light never gets here, or LIT if it does.
int lampVerdict(int row) {
  vec4 place = lightData(row, LIGHT_PLACE);
  vec3 away = position - place.xyz;
  if (rangeWindow(place, dot(away, away)) <= 0.0) return OUT_OF_RANGE;
  if (dot(vec4(safeNormalize(away), 1.0), lightData(row, LIGHT_CONE)) <= 0.0) return OUTSIDE_CONE;
  return maxOf(goboAt(row, away, footprint / length(away))) < MASKED ? MASKED_BY_GOBO : LIT;
}

void main() {
  int row = int(gl_FragCoord.x);
  vec2 z = unpackSnorm2x16(packedNormals.z);
  normal = vec3(unpackSnorm2x16(packedNormals.x), z.x);
  planeNormal = vec3(unpackSnorm2x16(packedNormals.y), z.y);
  vec3 side = safeNormalize(cross(planeNormal, abs(planeNormal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  footprint = leastWidth;
  pixelWidth = receiver.x;
  bulge = receiver.yz;
  planeTangents = mat2x3(side, cross(planeNormal, side));

  float facing = dot(normal, isSun(row) ? lightData(row, LIGHT_PLACE).xyz : -safeNormalize(fromLampTo(row, position)));
  int verdict = isSun(row) ? LIT : lampVerdict(row);
  int view = 6;
  vec2 depths = vec2(0.0);
  if (verdict == LIT && facing <= 0.0) verdict = FACING_AWAY;
  if (verdict == LIT) {
    if (isSun(row)) visitSun(row);
    if (row >= LAMP_ROW) visitLamp(row);
    if (row == CUBE_ROW) visitCube(cube0, 0);
    if (row == CUBE_ROW + 1) visitCube(cube1, 1);
    if (row == CUBE_ROW + 2) visitCube(cube2, 2);
    if (row == CUBE_ROW + 3) visitCube(cube3, 3);
    if (receivesShadow && tooGrazing(row, facing)) verdict = FACING_AWAY;
    else if (reaching < 0.5) verdict = SHADOWED;
    if (verdict != FACING_AWAY && receivesShadow && viewCovers(row, viewAt(row))) view = viewAt(row);
    if (view < 6) depths = comparedDepths(row, view, facing);
  }
  fragment = floatBitsToUint(gl_FragCoord.y < 1.0 ? vec4(verdict + 16 * view, reaching, depths) : vec4(passed, 0.0));
}
