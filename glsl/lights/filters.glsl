// The mean of n × n bilinear taps a texel apart weighs n + 1 texels a side by 1 - f, 1, …, 1, f, where f is the
// fraction of a texel by which the point is off the grid. Both filters compute exactly that. FILTER_TEXELS is n + 1.
const float FILTER_AREA = float(FILTER_TEXELS == 1 ? 1 : (FILTER_TEXELS - 1) * (FILTER_TEXELS - 1));

// Texels are read in pairs, each tap placed so that the hardware gives the two their weights: 4 taps do the work of 9.
float filterAtlas(vec3 at) {
#if FILTER_TEXELS == 1
  return atlasTap(floor(at.xy) + 0.5, at.z);
#elif FILTER_TEXELS == 2
  return atlasTap(at.xy, at.z);
#else
  vec2 f = fract(at.xy - 0.5);
  vec2 middle = at.xy - f;
  vec2 lowWeight = 2.0 - f;
  vec2 highWeight = 1.0 + f;
  vec2 low = middle - float(FILTER_TEXELS / 2 - 1) + 1.0 / lowWeight;
  vec2 high = middle + float(FILTER_TEXELS / 2 - 1) + f / highWeight;
  float sum = lowWeight.y * (lowWeight.x * atlasTap(low, at.z) + highWeight.x * atlasTap(vec2(high.x, low.y), at.z));
  sum += highWeight.y * (lowWeight.x * atlasTap(vec2(low.x, high.y), at.z) + highWeight.x * atlasTap(high, at.z));
#if FILTER_TEXELS == 6
  middle += 0.5;
  sum += 2.0 * (lowWeight.x * atlasTap(vec2(low.x, middle.y), at.z) + highWeight.x * atlasTap(vec2(high.x, middle.y), at.z));
  sum += 2.0 * (lowWeight.y * atlasTap(vec2(middle.x, low.y), at.z) + highWeight.y * atlasTap(vec2(middle.x, high.y), at.z));
  sum += 4.0 * atlasTap(middle, at.z);
#endif
  return sum / FILTER_AREA;
#endif
}

// A float cube has no hardware compare, so each texel is read: `corner` aims at the first, and `steps` lead to the rest.
float filterCube(highp samplerCube cube, vec3 corner, mat2x3 steps, vec2 f, float depth) {
#if FILTER_TEXELS == 1
  return step(depth, cubeTap(cube, corner + steps * step(0.5, f)));
#else
  const float last = float(FILTER_TEXELS - 1);
  float sum = 0.0;
  float x = 0.0;
  float y = 0.0;
  do {
    vec3 a = corner + steps * vec2(x, y);
    vec2 lit = step(depth, vec2(cubeTap(cube, a), cubeTap(cube, a + steps[0])));
    sum += dot(lit, vec2(x == 0.0 ? 1.0 - f.x : 1.0, x + 1.0 == last ? f.x : 1.0)) * (y == 0.0 ? 1.0 - f.y : y == last ? f.y : 1.0);
    x += 2.0;
    if (x > last) {
      x = 0.0;
      y += 1.0;
    }
  } while (y <= last + min(f.x, 0.0));
  return sum / FILTER_AREA;
#endif
}
