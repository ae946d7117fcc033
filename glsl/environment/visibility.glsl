// Tests every direction of the sky's maps for one point.
uniform highp sampler2DArrayShadow skyShadows;

// A fudge factor: the outer texels of a bilinear tap weigh little, so a point need not rise a whole texel to clear its own surface.
const float SKY_LIFT = 0.7;

// `skip` is how far along the ray to start.
vec3 skyPlace(int at, const int level, vec3 along, vec3 normalAlong, float lift, float skip) {
  along += normalAlong * (lift * dot(abs(normalAlong.xy), 1.0 / skyViews[at + 4 + level].xy));
  along.z += skip;
  vec3 place = inSkyTile(at, level, along);
  return vec3(inLayer(at, clamp(place.xy, skyTerms.y * 0.5 - 1.0, 1.0 - skyTerms.y * 0.5)), min(place.z - 1e-4, 1.0));
}

float skyTap(const int level, vec3 place) {
  return textureGrad(skyShadows, vec4(place.xy, level, place.z), vec2(0.0), vec2(0.0));
}

// How far inside a level's cube a point is, and so how far that level answers for its rays; and how much to trust the level.
vec2 withinLevel(vec3 point, const int level) {
  float depth = max(skyCubes[level].w - maxOf(abs(point - skyCubes[level].xyz)), 0.0);
  float trust = smoothstep(0.0, 0.25 * skyCubes[level].w + 1e-30, depth);
  return vec2(depth * trust, trust);
}

// Directions count by their light and by how the surface faces them; for reflections, by how near they are to the mirror's. Each result
// is the share of that count that arrives, so an open sky gives exactly 1. Returns the diffuse share, then the reflection's.
vec4 skyVisibility(vec3 point, vec3 normal, vec3 mirrored, float finish, bool biased) {
  vec2 near = withinLevel(point, 1);
  vec2 nearest = withinLevel(point, 2);
  float lift = biased ? SKY_LIFT * skyTerms.y : 0.0;
  float lobeWidth = 1.04 + 2.0 * finish * finish;
  point -= skyCubes[0].xyz;
  vec4 open = vec4(1e-20);
  vec4 arrived = open;
  int end = int(skyTerms.x) * SKY_VIEW;
  int at = 0;
  do {
    vec3 normalAlong = alongView(at, normal);
    if (normalAlong.z > 0.0) {
      vec3 along = alongView(at, point);
      vec3 place = skyPlace(at, 0, along, normalAlong, lift, near.x);
      float lit = skyTap(0, place);
#ifdef MEASURES_BLOCKERS
      noteBlocker(0, place, near.x, normalAlong.z * skyViews[at + 1].g);
#endif
#if SKY_LEVELS > 1
      if (near.y > 0.0) {
        place = skyPlace(at, 1, along, normalAlong, lift, nearest.x);
        lit *= mix(1.0, skyTap(1, place), near.y);
#ifdef MEASURES_BLOCKERS
        noteBlocker(1, place, nearest.x, normalAlong.z * skyViews[at + 1].g * near.y);
#endif
      }
#endif
#if SKY_LEVELS > 2
      if (nearest.y > 0.0) {
        place = skyPlace(at, 2, along, normalAlong, lift, 0.0);
        lit *= mix(1.0, skyTap(2, place), nearest.y);
#ifdef MEASURES_BLOCKERS
        noteBlocker(2, place, 0.0, normalAlong.z * skyViews[at + 1].g * nearest.y);
#endif
      }
#endif
      vec3 light = skyViews[at + 1].rgb;
      float lobe = 1.0 / (lobeWidth - dot(mirrored, skyViews[at].xyz));
      vec4 weight = vec4(light * normalAlong.z, light.g * lobe * lobe * lobe * min(8.0 * normalAlong.z, 1.0));
      open += weight;
      arrived += weight * lit;
    }
    at += SKY_VIEW;
  } while (at < end);
  return arrived / open;
}
