// The mean of n × n bilinear taps a texel apart weighs n + 1 texels a side by 1 - f, 1, …, 1, f, where f is the
// fraction of a texel by which the point is off the grid. Both filters compute exactly that. FILTER_TEXELS is n + 1.
const float FILTER_AREA = float(FILTER_TEXELS == 1 ? 1 : (FILTER_TEXELS - 1) * (FILTER_TEXELS - 1));

// How far the outermost pair of texels is from the middle of the footprint.
const float FILTER_REACH = float(FILTER_TEXELS == 1 ? 0 : FILTER_TEXELS / 2 - 1);

// Both follow the receiver's plane by `slope`, its change in depth for each texel, but only towards the light: away
// from it, the plane runs on into any wall that stands on it. A receiver may lie beyond the far plane, so depths are held
// to 1, but only after the bias, which would otherwise bring it in front of casters near that plane.

// Texels are read in pairs, each tap placed so that the hardware gives the two their weights: 4 taps do the work of 9.
float filterAtlas(vec3 at, vec2 slope) {
#if FILTER_TEXELS == 1
  vec2 centre = floor(at.xy) + 0.5;
  return atlasTap(centre, at.z + min(dot(centre - at.xy, slope), 0.0));
#else
  vec2 f = fract(at.xy - 0.5);
  // The four texels of a tap share one depth, so it is that of the nearest.
  float depth = at.z - 0.5 * (abs(slope.x) + abs(slope.y));
  float toMiddle = dot(0.5 - f, slope);
  slope *= FILTER_REACH;
#define PAIR_TAP(u, v, sideU, sideV) atlasTap(vec2(u, v), depth + min(toMiddle + dot(vec2(sideU, sideV), slope), 0.0))
#if FILTER_TEXELS == 2
  return PAIR_TAP(at.x, at.y, 0, 0);
#else
  vec2 lowWeight = 2.0 - f;
  vec2 highWeight = 1.0 + f;
  vec2 low = at.xy - f - FILTER_REACH + 1.0 / lowWeight;
  vec2 high = at.xy - f + FILTER_REACH + f / highWeight;
  float sum = lowWeight.y * (lowWeight.x * PAIR_TAP(low.x, low.y, -1, -1) + highWeight.x * PAIR_TAP(high.x, low.y, 1, -1));
  sum += highWeight.y * (lowWeight.x * PAIR_TAP(low.x, high.y, -1, 1) + highWeight.x * PAIR_TAP(high.x, high.y, 1, 1));
#if FILTER_TEXELS == 6
  vec2 middle = at.xy - f + 0.5;
  sum += 2.0 * (lowWeight.x * PAIR_TAP(low.x, middle.y, -1, 0) + highWeight.x * PAIR_TAP(high.x, middle.y, 1, 0));
  sum += 2.0 * (lowWeight.y * PAIR_TAP(middle.x, low.y, 0, -1) + highWeight.y * PAIR_TAP(middle.x, high.y, 0, 1));
  sum += 4.0 * PAIR_TAP(middle.x, middle.y, 0, 0);
#endif
  return sum / FILTER_AREA;
#endif
#endif
}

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
