// The mean of n × n bilinear taps a texel apart weighs n + 1 texels a side by 1 - f, 1, …, 1, f, where f is the
// fraction of a texel by which the point is off the grid. filterAtlas and filterCube compute exactly that. FILTER_TEXELS is n + 1.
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
