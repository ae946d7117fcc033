// Lights one recorded point with the renderer's own code: each pixel reports on the light in that row of the table.
#include "../lib/frame.glsl"
#include "palette.glsl"

uniform vec3 position;
uniform float footprint;
uniform uvec3 packedNormals;
// The verdict plus 16 times the view, the visibility, and the two depths from 0 to 1. The view is 6 if no map was read.
out uvec4 fragment;

vec3 normal;
vec3 planeNormal;
float reaching = 0.0;

void addLight(int row, vec3 toLight, float facing, vec3 light, float visibility) {
  reaching = visibility;
}

#include "../lights/each-light.glsl"
#include "locate.glsl"

// A gobo that passes less than this is said to mask.
const float MASKED = 0.02;

// A shadow sampler tells only which side of a depth its texel is on, so the depth is found by halving.
float atlasDepth(vec2 texel) {
  if (atlasTap(texel, 1.0) > 0.5) return 1.0;
  float depth = 0.0;
  for (int bit = 1; bit <= 24; bit++) depth += exp2(-float(bit)) * step(0.5, atlasTap(texel, depth + exp2(-float(bit))));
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
  float bias = manualBias(row, facing);
  vec3 point = underTexel(row, view, facing);
  if (isCube(row)) {
    vec3 fromLamp = fromLampTo(row, position);
    mat3 face = cubeFace(fromLamp);
    float stored = cubeDepth(row - CUBE_ROW, face * vec3(placeOnFace(row, face, fromLamp), 1.0));
    float toLamp = min(length(fromLamp), length(fromLampTo(row, point)));
    return vec2(cubeReceiverDepth(lightData(row, LIGHT_MAP), toLamp) - bias, stored);
  }
  vec3 at = atlasFromLocal(row, view, position, true);
  return vec2(min(at.z, atlasFromLocal(row, view, point, true).z) - bias, atlasDepth(floor(at.xy) + 0.5));
}

// Why a lamp's light never gets here, or LIT if it does.
int lampVerdict(int row) {
  vec4 place = lightData(row, LIGHT_PLACE);
  vec3 fromLamp = position - place.xyz;
  if (rangeWindow(place, dot(fromLamp, fromLamp)) <= 0.0) return OUT_OF_RANGE;
  float inside = saturate(dot(vec4(safeNormalize(fromLamp), 1.0), lightData(row, LIGHT_CONE)));
  if (inside <= 0.0) return OUTSIDE_CONE;
  vec3 color = lightData(row, LIGHT_COLOR).rgb;
  float bare = maxOf(lampLight(row, place, color, fromLamp, false, footprint)) * inside * inside;
  return maxOf(lampLight(row, place, color, fromLamp, true, footprint)) < MASKED * bare ? MASKED_BY_GOBO : LIT;
}

void main() {
  int row = int(gl_FragCoord.x);
  vec2 z = unpackSnorm2x16(packedNormals.z);
  normal = vec3(unpackSnorm2x16(packedNormals.x), z.x);
  planeNormal = vec3(unpackSnorm2x16(packedNormals.y), z.y);
  vec3 side = safeNormalize(cross(planeNormal, abs(planeNormal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  pixelWidth = max(footprint, 1e-20);
  planeTangents = mat2x3(side, cross(planeNormal, side));

  float facing = dot(normal, isSun(row) ? lightData(row, LIGHT_PLACE).xyz : -safeNormalize(fromLampTo(row, position)));
  int verdict = isSun(row) ? LIT : lampVerdict(row);
  int view = 6;
  vec2 depths = vec2(0.0);
  if (verdict == LIT && facing <= 0.0) verdict = FACING_AWAY;
  if (verdict == LIT) {
    if (isSun(row)) visitSun(row, receivesShadow);
    else if (isCube(row)) visitLamp(row, WITH_CUBE, true, receivesShadow, footprint);
    else if (row < PLAIN_ROW) visitLamp(row, WITH_ATLAS, true, receivesShadow, footprint);
    else visitLamp(row, WITH_NO_MAP, true, receivesShadow, footprint);
    if (receivesShadow && tooGrazing(row, facing)) verdict = FACING_AWAY;
    else if (reaching < 0.5) verdict = SHADOWED;
    if (verdict != FACING_AWAY && receivesShadow && viewCovers(row, viewAt(row))) view = viewAt(row);
    if (view < 6) depths = comparedDepths(row, view, facing);
  }
  fragment = floatBitsToUint(vec4(verdict + 16 * view, reaching, depths));
}
