// Tests every direction of the sky's maps for one point. One texel of each is enough, since no two maps' grids agree.
// The includer names the sampler that holds them, as SKY_MAPS, and with glass in the scene the one for its colours, as SKY_TINTS.
uniform highp sampler2DArray SKY_MAPS;
#ifdef SKY_TINTS
uniform highp sampler2DArray SKY_TINTS;
#endif

// A fudge factor: about half a texel, as a share of a tile's diagonal for each unit of skyTerms.y.
const float CREASE_STEP = 0.25;

// The blocked directions' weight, and the same over the radius of their penumbrae.
vec2 blockers = vec2(0.0);

void addBlocker(float weight, float penumbra) {
  blockers += weight * vec2(1.0, 1.0 / penumbra);
}

ivec3 skyTexel(int view, int level, vec2 place) {
  return ivec3(inLayer(view, clamp(place, skyTerms.y * 0.5 - 1.0, 1.0 - skyTerms.y * 0.5)) * (2.0 * float(SKY_TILES) / skyTerms.y), level);
}

// Directions count by their light and by how the surface faces them; for reflections, by how near they are to the mirror's. Each result
// is the share of that count that arrives, so an open sky gives exactly 1. Returns the diffuse share, then the reflection's.
vec4 skyVisibility(vec3 point, vec3 normal, vec3 mirrored, float finish, bool biased) {
  // A texel's middle is up to half a texel away on each axis, and the point rises until its own surface there is below it.
  float lift = biased ? 0.55 * skyTerms.y : 0.0;
  float lobeWidth = 1.04 + 2.0 * finish * finish;
  vec3 local = point - skyCubes[0].xyz;
  vec3 toEye = eyeForward.w > 0.5 ? -eyeForward.xyz * skyCubes[0].w : -0.25 * point;
  // A bit for each direction that is dealt with, and for each level how far along the rays the finer ones answer for.
  uvec2 done = uvec2(0u);
  vec3 skips = vec3(0.0);
  vec4 open, arrived;
  // Shadows are found from the finest level to the widest. Tints are then found on the way back, since a level's map holds all the glass
  // that the finer ones do: it answers if any of that lies beyond their reach.
  int stage = 1 - int(skyMore.x);
#ifdef SKY_TINTS
  int end = int(skyMore.x);
#else
  const int end = 1;
#endif
  do {
    int level = abs(stage);
    float skip = skips[level];
    // Towards a level's edge, it answers for fewer of the directions and for less of each ray.
    float within = skyCubes[level].w - maxOf(abs(point - skyCubes[level].xyz));
    float trust = level > 0 ? smoothstep(0.0, 0.25 * skyCubes[level].w, within) : 1.0;
    if (stage <= 0) open = arrived = vec4(1e-20);
    // That does not clear the other wall of a crease, but a step towards the eye, which sees both, does.
    vec3 start = local + toEye * min(CREASE_STEP * skyTerms.y / skyDepths[level] / length(toEye), 1.0);
    int view = 0;
    if (trust > 0.0) do {
      int at = view * SKY_VIEW;
      vec3 normalAlong = alongView(at, normal);
      if (normalAlong.z > 0.0) {
        vec3 along = alongView(at, start) + vec3(0.0, 0.0, skip);
        vec3 rise = normalAlong * (lift * dot(abs(normalAlong.xy), 1.0 / skyViews[at + 4 + level].xy));
        vec3 place = inSkyTile(at, level, along + rise);
        ivec3 texel = skyTexel(view, level, place.xy);
        vec3 light = skyViews[at + 1].rgb;
        uvec2 bit = uvec2(view < 32, view >= 32) << uint(view & 31);
        float lobe = 1.0 / (lobeWidth - dot(mirrored, skyViews[at].xyz));
        vec4 weight = vec4(light * normalAlong.z, light.g * lobe * lobe * lobe * min(8.0 * normalAlong.z, 1.0));
        if (stage <= 0) {
          float stored = texelFetch(SKY_MAPS, texel, 0).r;
          if (stored < min(place.z - 5e-5, 1.0) && fract(float(view) * 0.618) < trust && (done & bit) == uvec2(0u)) {
            addBlocker(weight.g, ((place.z - stored) / skyDepths[level] + skip) * skyViews[at].w);
            done |= bit;
          }
          open += weight;
          arrived += weight * float((done & bit) == uvec2(0u));
        }
#ifdef SKY_TINTS
        vec4 glass = texelFetch(SKY_TINTS, texel, 0);
        // The margin is for the depth's eight bits, so that a decal does not shade what it lies on.
        if (stage >= 0 && glass.a < min(place.z - 0.002, 1.0) && (done & bit) == uvec2(0u)) {
          // The risen point's ray may miss a small surface and go on to more glass. A sunken point's is stopped by it.
          vec4 sunken = texelFetch(SKY_TINTS, skyTexel(view, level, inSkyTile(at, level, along - rise).xy), 0);
          if (sunken.a < place.z) glass.rgb = sunken.rgb;
          vec4 lost = 1.0 - vec4(glass.rgb, dot(glass.rgb, vec3(1.0 / 3.0)));
          addBlocker(weight.g * lost.a, ((place.z - glass.a) / skyDepths[level] + skip) * skyViews[at].w);
          done |= bit;
          arrived -= weight * lost;
        }
#endif
      }
    } while (++view < int(skyTerms.x));
    if (stage < 0) skips[level - 1] = max(skip, within * trust);
  } while (++stage < end);
  return max(arrived / open, 0.0);
}
