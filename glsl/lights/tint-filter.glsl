// Tints for a surface, filtered as its shadows are.
#include "tint.glsl"

// How far a stored depth may be rounded: a share of it, and a constant.
#ifdef BYTE_HDR
const vec2 TINT_ROUNDING = vec2(0.0, 1.0 / 255.0);
#else
const vec2 TINT_ROUNDING = vec2(1.0 / 1024.0, 1.0 / 16384.0);
#endif

#ifdef SOFT
// The mean over a disc of the colours, and of the depths of the glass that is there.
vec4 tintDisc(float depth, vec2 slope, float radius, float count) {
  vec4 sum = vec4(0.0);
  float found = 1e-6;
  float i = 0.5;
  do {
    vec2 offset = vec2(cos(i * 2.399963), sin(i * 2.399963)) * (radius * sqrt(i / count));
    vec4 glass = tintTap(tintPlace.xy + offset, depth + dot(offset, slope));
    float there = step(minOf(glass.rgb), 0.99);
    sum += vec4(glass.rgb, glass.a * there);
    found += there;
  } while (++i < count);
  return sum / vec4(vec3(count), found);
}
#endif

// Call it after aimTint. `across` is how far the point would move for the view's whole width and height, and `away` is its distance
// from a lamp, or 0 for a sun.
vec3 filterTint(int row, mat2x3 across, vec3 toLight, float away) {
  float texel = length(across[0]) / tintScale.x;
  float facing = dot(planeNormal, toLight);
  // Each tap compares with the receiver's own plane, so glass does not tint itself, nor a decal the wall that it lies on.
  vec2 slope = (planeNormal * across / (abs(facing) < 0.02 ? 0.02 : facing) - toLight * across) * (tintScale.y / tintScale.x);
  float rounding = dot(TINT_ROUNDING, vec2(tintPlace.z, 1.0));
  float depth = tintPlace.z - rounding - (0.5 * texel + bulge.x) * tintScale.y - 0.2 * (abs(slope.x) + abs(slope.y));
#ifdef SOFT
  // A penumbra is as wide as the light's size times the way from the glass, over the glass's distance from a lamp.
  float spread = lightData(row, LIGHT_MAP).x / texel;
  float gap = tintPlace.z / tintScale.y;
  float widest = min(spread * gap / (away > 0.0 ? max(tintNear, 0.1 * away) : 1.0), 0.5 * tintScale.x);
  if (widest > 1.0) {
    gap -= tintDisc(depth, slope, widest, 12.0).a / tintScale.y;
    float radius = min(spread * gap / (away > 0.0 ? max(away - gap, 1e-9) : 1.0), widest);
    if (radius > 1.0) return tintDisc(depth, slope, radius, 48.0).rgb;
  }
#endif
  vec2 middle = floor(tintPlace.xy) + 0.5;
#if FILTER_TEXELS == 1
  return tintTap(middle, depth + dot(middle - tintPlace.xy, slope)).rgb;
#else
  vec3 sum = vec3(0.0);
  int i = 0;
  do {
    vec2 tap = middle + vec2(i % 3, i / 3) - 1.0;
    vec2 offset = tap - tintPlace.xy;
    // A quadratic B-spline, which leaves no trace of the texels' corners.
    vec2 weight = mix(0.75 - offset * offset, 0.5 * (1.5 - abs(offset)) * (1.5 - abs(offset)), step(0.5, abs(offset)));
    sum += tintTap(tap, depth + dot(offset, slope)).rgb * (weight.x * weight.y);
  } while (++i < 9);
  return sum;
#endif
}

vec3 sunTint(int row, vec4 place, float size) {
  vec2 cascade = cascadeAt(row, place.w, position);
  vec3 sum = vec3(1.0);
  float weight = 1.0 - cascade.y;
  do {
    aimCascade(row, int(cascade.x));
    vec3 at = cascadePlace(position);
    if (aimTint(row, int(cascade.x), SUN_VIEW, at.xy / size, at.z / cascadeScale.y)) {
      mat2x3 across = mat2x3(viewX.xyz / dot(viewX.xyz, viewX.xyz), viewY.xyz / dot(viewY.xyz, viewY.xyz)) * size;
      sum += weight * (filterTint(row, across, place.xyz, 0.0) - 1.0);
    }
    weight = cascade.y;
    cascade = vec2(cascade.x + 1.0, 0.0);
  } while (weight > 0.0 && cascade.x < place.w);
  return sum;
}
