// One row for each light. Twin: LightTable in light-table.ts.
//   column            lamps                                          suns
//   LIGHT_PLACE       position, 1 / range²                           direction to the sun, cascade count
//   LIGHT_COLOR       colour × intensity; the size of its maps, 0 if it has none, and negative for six faces in the atlas
//   LIGHT_MAP         radius, 1 / far; then for cubes the bias and   tangent of its angular radius, where the cascades start,
//                     the usable extent, and for others a texel's    and where they fade
//                     width at unit depth
//   LIGHT_CONE        axis × scale, offset                           LIGHT_SPLITS: where each cascade ends
//   LIGHT_FALLOFF     constant, linear, quadratic, 1 if custom; or the decay thrice, and 2
//   LIGHT_GOBO_RIGHT  axis, layer or -1
//   LIGHT_GOBO_UP     axis, texels for each radian; negative if the layer holds all directions
//   LIGHT_BIAS        manual: constant, slope, least N·L; 1 unless automatic
//   LIGHT_VIEWS       LAMP_VIEW or SUN_VIEW columns for each view; see table-views.ts
// It is a texture, not a uniform block, because neighbouring pixels read different rows.
uniform highp usampler2D lightTable;

vec4 lightData(int row, int column) {
  return uintBitsToFloat(texelFetch(lightTable, ivec2(column, row), 0));
}

uvec4 binMask(int bin) {
  return texelFetch(lightTable, ivec2(bin & (TABLE_WIDTH - 1), uint(bin) / uint(TABLE_WIDTH)), 0);
}

// A bit for each lamp of a group that may reach the point.
uvec4 lampsReaching(vec3 point, int group) {
  vec3 place = point * binScale;
  ivec3 bin = ivec3(clamp((sign(place) * sqrt(abs(place)) + 1.0) * float(BINS / 2), 0.0, float(BINS - 1))) + group * 3 * BINS;
  return binMask(bin.x) & binMask(bin.y + BINS) & binMask(bin.z + 2 * BINS);
}

bool anyBit(uvec4 mask) {
  return (mask.x | mask.y | mask.z | mask.w) != 0u;
}

// The lowest bit that is set, alone.
uvec4 lowestBit(uvec4 mask) {
  return mask & (~mask + 1u) * uvec4(1u, mask.x == 0u, (mask.x | mask.y) == 0u, (mask.x | mask.y | mask.z) == 0u);
}

// GLSL ES 3.00 has no findLSB, so this reads the bit's exponent as a float.
int indexOf(uvec4 bit) {
  return (floatBitsToInt(float(bit.x | bit.y | bit.z | bit.w)) >> 23) - 127 + (bit.y != 0u ? 32 : bit.z != 0u ? 64 : bit.w != 0u ? 96 : 0);
}

// The face of a cube that a direction falls on: its right, up and forward axes. Twin: FACE_AXES in fit-lamp.ts.
mat3 cubeFace(vec3 direction) {
  vec3 size = abs(direction);
  float onX = step(max(size.y, size.z), size.x);
  float onY = step(size.z, size.y) * (1.0 - onX);
  vec3 axis = vec3(onX, onY, 1.0 - onX - onY);
  vec3 forward = axis * (step(0.0, direction) * 2.0 - 1.0);
  return mat3(axis.y + forward.z, 0.0, -forward.x, 0.0, axis.y - 1.0, forward.y, forward);
}

int faceIndex(vec3 direction) {
  vec3 size = abs(direction);
  return size.x >= max(size.y, size.z) ? int(direction.x < 0.0) : size.y >= size.z ? 2 + int(direction.y < 0.0) : 4 + int(direction.z < 0.0);
}
