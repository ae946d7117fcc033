// Contact hardening after Fernando 2005: find how far the blockers are, and filter as widely as the penumbra that they
// throw. The taps are the same for every pixel, so there is no noise, and enough of them that no steps show.
const int SEARCH_TAPS = 40;
const int SOFT_TAPS = 96;
// Turns by the golden angle.
const mat2 NEXT_TAP = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);

// The map being filtered: a cube if softSlot is not -1, else a view in the atlas.
int softSlot;
mat4 softRows;
vec4 softBounds;
vec4 softMetrics;

// How far towards the light a point's blocker is; 0 or less if it has none. `toLamp` is 0 for a sun.
float blockerGap(vec3 point, vec3 lamp, float toLamp) {
  if (softSlot >= 0) {
    float stored = cubeDepth(softSlot, point - lamp);
    return stored >= 1.0 ? 0.0 : (cubeReceiverDepth(softMetrics, distance(point, lamp)) - stored) / softMetrics.x;
  }
  vec4 at = vec4(point, 1.0) * softRows;
  at.xyz /= max(at.w, 1e-20);
  float stored = texelFetch(shadowAtlas, ivec2(clamp(at.xy, softBounds.xy, softBounds.zw)), 0).r;
  if (stored >= 1.0) return 0.0;
  return toLamp > 0.0 ? toLamp * (at.z - stored) / (softMetrics.z - stored) : (at.z - stored) / softMetrics.y;
}

// `size` is the lamp's radius or the sun's tangent; `texel` and `widest` are widths at the receiver.
float softVisibility(vec3 toLight, float toLamp, float size, float texel, float widest) {
  vec3 lamp = position + toLight * toLamp;
  vec3 side = normalize(cross(toLight, abs(toLight.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  mat2x3 across = mat2x3(side, cross(toLight, side));
  vec2 slope = -(planeNormal * across) / max(dot(planeNormal, toLight), 0.05);
  float convergence = toLamp > 0.0 ? 1.0 / toLamp : 0.0;
  float narrowest = texel;
  widest = max(widest, narrowest);
  // A tap is lifted onto the receiver's plane, and by its radius again: what lies so close beside it hides no light.
#define GAP(offset, lift) blockerGap(position + across * offset * (1.0 - lift * convergence) + toLight * lift, lamp, toLamp)

  // The search spirals out by a fixed ratio, which serves penumbrae of every width alike.
  float growth = pow(widest / (0.25 * texel), 1.0 / float(SEARCH_TAPS - 1));
  float radius = 0.25 * texel;
  vec2 direction = vec2(1.0, 0.0);
  vec2 found = vec2(0.0);
  for (int i = 0; i < SEARCH_TAPS; i++) {
    float lift = max(dot(direction, slope), 0.0) * radius + radius;
    float gap = GAP(direction * radius, lift);
    float penumbra = size * (gap + lift) / (toLamp > 0.0 ? max(toLamp - gap - lift, 1e-3 * toLamp) : 1.0);
    // A blocker counts for less the farther outside its own penumbra the point lies.
    float weight = 1.0 / (1.0 + pow(radius / (abs(penumbra) + narrowest), 4.0));
    if (gap > 0.0) found += vec2(min(penumbra, widest), 1.0) * weight;
    direction = NEXT_TAP * direction;
    radius *= growth;
  }
  if (found.y == 0.0) return 1.0;

  // The rim is feathered, so that a tap crossing an edge there makes no step; the disc is wider to make up for it.
  float penumbra = length(vec2(found.x / found.y * 1.12, narrowest));
  vec2 lit = vec2(0.0);
  for (int i = 0; i < SOFT_TAPS; i++) {
    float area = (float(i) + 0.5) / float(SOFT_TAPS);
    float weight = 1.0 - area * area * area;
    radius = penumbra * sqrt(area);
    float lift = max(dot(direction, slope), 0.0) * radius + radius;
    lit += vec2(step(GAP(direction * radius, lift), 0.0), 1.0) * weight;
    direction = NEXT_TAP * direction;
  }
  return lit.x / lit.y;
}

float softAtlas(int row, int view, vec3 toLight, float toLamp, float size, float bias) {
  softSlot = -1;
  softRows = viewRows(row, view, true);
  softRows[2] -= bias * softRows[3];
  softBounds = viewBounds(row, view);
  softMetrics = viewMetrics(row, view);
  vec4 at = vec4(position, 1.0) * softRows;
  float texel = softMetrics.x * at.w;
  float sunWidest = min(size * at.z / softMetrics.y, texel * softMetrics.w * SOFT_REACH);
  return softVisibility(toLight, toLamp, size, texel, toLamp > 0.0 ? min(4.0 * size, 0.3 * toLamp) : sunWidest);
}

float softCube(int slot, vec4 map, vec3 toLight, float toLamp, float size) {
  softSlot = slot;
  softMetrics = map;
  return softVisibility(toLight, toLamp, size, 2.0 * toLamp * maxOf(abs(toLight)) / map.z, min(4.0 * size, 0.3 * toLamp));
}
