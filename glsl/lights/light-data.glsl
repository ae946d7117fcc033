// One row for each light. Twin: LightTable in light-table.ts.
//   column            lamps                                         suns
//   LIGHT_PLACE       position, 1 / range²                          direction to the sun, cascade count
//   LIGHT_COLOR       colour × intensity, radius                    the same, tangent of its angular radius
//   LIGHT_MAP         cubes: 1 / far, bias, size, usable extent     where the cascades start, and where they fade
//   LIGHT_CONE        axis × scale, offset                          LIGHT_SPLITS: where each cascade ends
//   LIGHT_FALLOFF     constant, linear, quadratic, 1 if custom
//   LIGHT_GOBO_RIGHT  axis, layer or -1
//   LIGHT_GOBO_UP     axis, texels for each radian
//   LIGHT_BIAS        manual: constant, slope, least N·L; 1 unless automatic
//   LIGHT_VIEWS       cubes: each face's scale and offset; others: VIEW_SIZE columns for each view
// It is a texture, not a uniform block, because neighbouring pixels read different rows.
uniform highp usampler2D lightTable;

vec4 lightData(int row, int column) {
  return uintBitsToFloat(texelFetch(lightTable, ivec2(column, row), 0));
}

// Where cubes are few, every pixel reads the same rows, so their first columns are also in the uniform block.
vec4 fewCubeData(int row, const int column) {
  return fewCubes[(row - CUBE_ROW) * FEW_CUBE_COLUMNS + column];
}

uvec4 binMask(int bin) {
  return texelFetch(lightTable, ivec2(bin & (TABLE_WIDTH - 1), uint(bin) / uint(TABLE_WIDTH)), 0);
}

// A bit for each lamp that may reach the point: cubes in x, atlas spots in y, unshadowed lamps in z and w.
uvec4 lampsReaching(vec3 point) {
  vec3 place = point * binScale;
  ivec3 bin = ivec3(clamp((sign(place) * sqrt(abs(place)) + 1.0) * float(BINS / 2), 0.0, float(BINS - 1)));
  return binMask(bin.x) & binMask(bin.y + BINS) & binMask(bin.z + 2 * BINS);
}

// GLSL ES 3.00 has no findLSB, so this reads the exponent of the lowest bit as a float.
int lowestBit(uint mask) {
  return (floatBitsToInt(float(mask & (~mask + 1u))) >> 23) - 127;
}
