// Contact hardening. Blockers are sorted into eight layers by how wide a penumbra they throw, each layer is filtered as
// widely as that, and the layers are laid over one another. Filtering all by their mean width instead, as Fernando 2005
// does, leaves blotches wherever near and far blockers meet.
const float SEARCH_TAPS = 64.0;
const float SOFT_TAPS = 128.0;
// A disc's rim is feathered, and it is wider to make up for that.
const float FEATHER = 1.12;
// Turns by the golden angle.
const mat2 NEXT_TAP = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);

// The map being filtered: a cascade (0), a lamp's views in the atlas (1) or a cube (2); and its light's row, size and LIGHT_MAP.
int softKind;
int softRow;
float softSize;
vec4 softMap;
float softFacing;

// How far towards the light a point's blocker is; 0 or less if it has none. For a lamp, the point is relative to it.
float blockerGap(highp samplerCube cube, const int kind, vec3 point) {
  if (kind == 2) {
    float stored = cubeTap(cube, point);
    return stored >= 1.0 ? 0.0 : (cubeReceiverDepth(softMap, length(point)) - stored) / softMap.y;
  }
#ifdef ATLAS_FACES
  if (kind == 1 && softSize < 0.0) aimAtlas(softRow, faceIndex(point));
#endif
  vec3 at = kind == 0 ? cascadePlace(point) : lampPlace(point);
  float stored = texelFetch(shadowAtlas, ivec2(clamp(at.xy, 0.5, abs(softSize) - 0.5) + viewCorner), 0).r;
  if (stored >= 1.0 || viewZ == vec4(0.0)) return 0.0;
  if (kind == 0) return (at.z - manualBias(softRow, softFacing) - stored) / cascadeScale.y;
  float toLamp = length(point);
  return toLamp * (manualLampDepth(softRow, softSize, at.z, 1.0 / toLamp, softFacing) - stored) / (viewY.w - stored);
}

// The receiver: where it is, two ways across the light and the way to it; and how its plane rises along those two.
vec3 softPoint;
mat3 softAxes;
vec2 softSlope;

// The radius of the penumbra that a tap's blocker throws; 0 if it has none. `toLamp` is 0 for a sun, and `size` is the
// lamp's radius or the sun's tangent.
float penumbraAt(highp samplerCube cube, const int kind, vec2 direction, float radius, float toLamp, float size) {
  // A tap is lifted onto the receiver's plane, and by its radius again: what lies so close beside it hides no light.
  float lift = max(dot(direction, softSlope), 0.0) * radius + radius;
  float gap = blockerGap(cube, kind, softPoint + softAxes * vec3(direction * radius * (kind == 0 ? 1.0 : 1.0 - lift / toLamp), lift));
  return gap > 0.0 ? FEATHER * size * (gap + lift) / (kind == 0 ? 1.0 : max(toLamp - gap - lift, 1e-3 * toLamp)) : 0.0;
}

// `texel` and `widest` are widths at the receiver.
float softVisibility(highp samplerCube cube, const int kind, vec3 point, vec3 toLight, float toLamp, float size, float texel, float widest) {
  vec3 side = normalize(cross(toLight, abs(toLight.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  softPoint = point + toLight * curveLift(softRow, toLight, softFacing, texel);
  softAxes = mat3(side, cross(toLight, side), toLight);
  softSlope = -(planeNormal * softAxes).xy / max(dot(planeNormal, toLight), 0.05);
  widest = max(widest * FEATHER, 2.0 * texel);
  // Each pixel turns the taps its own way, which leaves a fine grain where there would be steps. The ends of the loops
  // are hidden from the compiler, which might otherwise unroll them.
  float turn = 6.2831853 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  vec2 direction = vec2(cos(turn), sin(turn));
  float end = 1.0 + min(texel, 0.0);

  // First, the widest and narrowest penumbrae that reach the point.
  float found = 0.0;
  float narrowest = widest;
  float along = 0.5 / SEARCH_TAPS;
  do {
    float radius = widest * along * sqrt(along);
    float penumbra = penumbraAt(cube, kind, direction = NEXT_TAP * direction, radius, toLamp, size);
    if (penumbra > 0.0 && 2.0 * (penumbra + texel) > radius) {
      found = max(found, penumbra + 1e-3 * texel);
      narrowest = min(narrowest, penumbra + texel);
    }
  } while ((along += 1.0 / SEARCH_TAPS) < end);
  if (found == 0.0) return 1.0;

  // For each layer, narrowest first: 1 / its disc's radius², and the weight in that disc of all taps, of those with any
  // blocker, of those with one in that layer or a wider one, and of those with one in a wider one.
  widest = min(length(vec2(found, 1.1 * texel)), widest);
  float octaves = log2(widest / texel) / 7.0;
  const mat2x4 LAYERS = mat2x4(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0);
  mat2x4 tightness = mat2x4(exp2(-2.0 * octaves * LAYERS[0]), exp2(-2.0 * octaves * LAYERS[1])) / (texel * texel);
  mat2x4 total = mat2x4(0.0), blocked = total, within = total, beyond = total;
  // Taps crowd towards the middle as much as the narrow discs need.
  float crowding = clamp(0.6 + 0.35 * log2(widest / narrowest), 0.6, 1.8);
  along = 0.5 / SOFT_TAPS;
  do {
    float share = pow(along, crowding);
    float radius = widest * share;
    float penumbra = penumbraAt(cube, kind, direction = NEXT_TAP * direction, radius, toLamp, size);
    float layer = penumbra > 0.0 ? min(0.5 * log2(1.0 + penumbra * penumbra * tightness[0].x) / octaves, 7.0) : -1.0;
    for (int part = 0; part < 2; part++) {
      vec4 area = radius * radius * tightness[part];
      vec4 weight = max(1.0 - area * area * area, 0.0) * (share * share / along);
      total[part] += weight;
      blocked[part] += penumbra > 0.0 ? weight : vec4(0.0);
      within[part] += weight * clamp(layer - LAYERS[part] + 1.0, 0.0, 1.0);
      beyond[part] += weight * clamp(layer - LAYERS[part], 0.0, 1.0);
    }
  } while ((along += 1.0 / SOFT_TAPS) < end);

  // The map shows only the blocker nearest the light, so each layer is judged by the taps that wider ones leave in sight.
  // Where those are too few, what the last wider disc saw of the narrower layers stands in.
  float visibility = 1.0;
  float guess = 0.0;
  float guessed = 0.0;
  float unknown = 0.0;
  for (int layer = 7; layer >= 0; layer--) {
    vec4 sums = vec4(total[layer >> 2][layer & 3], blocked[layer >> 2][layer & 3], within[layer >> 2][layer & 3], beyond[layer >> 2][layer & 3]);
    sums /= max(sums.x, 1e-20);
    float hidden = saturate(8.0 * sums.w - 7.0);
    guessed += max(hidden - unknown, 0.0) * guess;
    unknown = max(unknown, hidden);
    visibility *= 1.0 - (1.0 - hidden) * (sums.z - sums.w) / max(1.0 - sums.w, 1e-5);
    guess = sums.z < 0.9999 ? (sums.y - sums.z) / (1.0 - sums.z) : 1.0;
  }
  return saturate(visibility * (1.0 - guessed));
}

float softCascade(int row, float size, vec3 toLight, float facing, float spread, float depth) {
  softRow = row;
  softSize = size;
  softFacing = facing;
  float widest = min(spread * depth / cascadeScale.y, cascadeScale.x * size * SOFT_REACH);
  return softVisibility(cube0, 0, position, toLight, 0.0, spread, cascadeScale.x, widest);
}
