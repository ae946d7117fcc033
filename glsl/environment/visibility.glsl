// Tests every direction of the sky's maps for one point. One texel of each is enough, since no two maps' grids agree.
uniform highp sampler2DArray skyShadows;

// A fudge factor: about half a texel, as a share of a tile's diagonal for each unit of skyTerms.y.
const float CREASE_STEP = 0.25;

// The blocked directions' weight, and the same over the radius of their penumbrae.
vec2 blockers = vec2(0.0);

// Directions count by their light and by how the surface faces them; for reflections, by how near they are to the mirror's. Each result
// is the share of that count that arrives, so an open sky gives exactly 1. Returns the diffuse share, then the reflection's.
vec4 skyVisibility(vec3 point, vec3 normal, vec3 mirrored, float finish, bool biased) {
  // A texel's middle is up to half a texel away on each axis, and the point rises until its own surface there is below it.
  float lift = biased ? 0.55 * skyTerms.y : 0.0;
  float lobeWidth = 1.04 + 2.0 * finish * finish;
  float layerSize = 2.0 * float(SKY_TILES) / skyTerms.y;
  vec3 local = point - skyCubes[0].xyz;
  vec3 toEye = eyeForward.w > 0.5 ? -eyeForward.xyz * skyCubes[0].w : -0.25 * point;
  // A bit for each direction that a finer level found blocked, and how far along the rays those levels answered for.
  uvec2 blocked = uvec2(0u);
  float skip = 0.0;
  vec4 open, arrived;
  int level = int(skyMore.x);
  do {
    level--;
    // Towards a level's edge, it answers for fewer of the directions and for less of each ray.
    float within = skyCubes[level].w - maxOf(abs(point - skyCubes[level].xyz));
    float trust = level > 0 ? smoothstep(0.0, 0.25 * skyCubes[level].w, within) : 1.0;
    open = arrived = vec4(1e-20);
    // That does not clear the other wall of a crease, but a step towards the eye, which sees both, does.
    vec3 start = local + toEye * min(CREASE_STEP * skyTerms.y / skyDepths[level] / length(toEye), 1.0);
    int view = 0;
    if (trust > 0.0) do {
      int at = view * SKY_VIEW;
      vec3 normalAlong = alongView(at, normal);
      if (normalAlong.z > 0.0) {
        vec3 along = alongView(at, start) + normalAlong * (lift * dot(abs(normalAlong.xy), 1.0 / skyViews[at + 4 + level].xy));
        vec3 place = inSkyTile(at, level, along + vec3(0.0, 0.0, skip));
        vec2 texel = inLayer(view, clamp(place.xy, skyTerms.y * 0.5 - 1.0, 1.0 - skyTerms.y * 0.5)) * layerSize;
        float stored = texelFetch(skyShadows, ivec3(texel, level), 0).r;
        vec3 light = skyViews[at + 1].rgb;
        uvec2 bit = uvec2(view < 32, view >= 32) << uint(view & 31);
        if (stored < min(place.z - 5e-5, 1.0) && fract(float(view) * 0.618) < trust && (blocked & bit) == uvec2(0u)) {
          blockers += light.g * normalAlong.z * vec2(1.0, 1.0 / (((place.z - stored) / skyDepths[level] + skip) * skyViews[at].w));
          blocked |= bit;
        }
        float lobe = 1.0 / (lobeWidth - dot(mirrored, skyViews[at].xyz));
        vec4 weight = vec4(light * normalAlong.z, light.g * lobe * lobe * lobe * min(8.0 * normalAlong.z, 1.0));
        open += weight;
        arrived += weight * float((blocked & bit) == uvec2(0u));
      }
    } while (++view < int(skyTerms.x));
    skip = max(skip, within * trust);
  } while (level > 0);
  return arrived / open;
}
