// A float cube has no hardware compare, so each texel is read. `middle` aims at the middle of the footprint, `shift`
// is how far that is from the point, and `steps` lead a texel along each axis. `depths` holds the receiver's plane
// at the middle and at the point, and how much nearer each ring of texels may be: the other wall of a crease is.
const float HALF_FOOTPRINT = float(FILTER_TEXELS / 2);

// Four texels, mirror images of one another about the middle: their weighted light, and how many are lit.
vec2 readFour(highp samplerCube cube, vec3 middle, mat2x3 steps, vec2 shift, vec3 depths, vec2 slope, vec2 offset) {
  vec3 x = steps[0] * offset.x;
  vec3 y = steps[1] * offset.y;
  vec4 stored = vec4(cubeTap(cube, middle + x + y), cubeTap(cube, middle - x + y), cubeTap(cube, middle + x - y), cubeTap(cube, middle - x - y));
  vec4 mirrored = vec4(offset, -offset);
  vec4 rise = mirrored * slope.xyxy;
  vec4 weights = min(HALF_FOOTPRINT - abs(mirrored + shift.xyxy), 1.0);
  float farthest = min(depths.y - depths.z * (max(offset.x, offset.y) - 0.5), 1.0);
  vec4 lit = step(min(depths.x + rise.xzxz + rise.yyww, farthest), stored);
  return vec2(dot(lit, weights.xzxz * weights.yyww), dot(lit, vec4(1.0)));
}

// The footprint's two diagonals are read first, from the corners inwards. No edge can cross it without parting them, so where
// they agree, as they do outside penumbrae, the rest is not read. `pixel` is a pixel's width in texels: what slips between
// the corners of a footprint narrower than that could not be seen.
float filterCube(highp samplerCube cube, vec3 middle, mat2x3 steps, vec2 shift, vec3 depths, vec2 slope, float pixel) {
#if FILTER_TEXELS == 1
  vec2 nearest = step(shift, vec2(0.0)) - 0.5;
  return step(min(depths.x + dot(nearest, slope), min(depths.y, 1.0)), cubeTap(cube, middle + steps * nearest));
#else
  float enough = pixel > 2.0 * HALF_FOOTPRINT - 2.0 ? 1.0 : HALF_FOOTPRINT;
  vec2 offset = vec2(HALF_FOOTPRINT - 0.5);
  vec2 tally = vec2(0.0);
  float fours = 0.0;
  bool agreed;
  do {
    tally += readFour(cube, middle, steps, shift, depths, slope, offset);
    agreed = ++fours == enough && tally.y * (tally.y - 4.0 * fours) == 0.0;
    // Inwards along a diagonal, and from its end on to the next, wrapping round within the quarter.
    offset -= vec2(1.0, offset.x < 1.0 ? 2.0 : 1.0);
    offset += HALF_FOOTPRINT * (step(offset, vec2(0.0)) + step(offset, vec2(-HALF_FOOTPRINT)));
  } while (fours < (agreed ? 0.0 : HALF_FOOTPRINT * HALF_FOOTPRINT));
  return agreed ? step(0.5, tally.y) : tally.x / FILTER_AREA;
#endif
}
