// One light, scattered once towards the eye by the air in front of each pixel.
#include "lib/frame.glsl"
#include "lib/hdr.glsl"
#include "lib/scene-depth.glsl"
#include "lights/light-data.glsl"
#include "lights/lamp.glsl"
#include "lights/atlas-lookup.glsl"
#include "lights/cube-lookup.glsl"
#ifdef TINTS
#include "lights/tint.glsl"
#endif

uniform int row;
// The light's beam strength, and the cosine of its half-angle.
uniform vec2 beam;
out vec4 fragment;

const int LAMP_STEPS = 10;
const int SUN_STEPS = 24;
// Henyey and Greenstein's g: haze scatters a little more forwards than back.
const float FORWARDNESS = 0.25;

// `place` runs from 0 to 1 across the view.
vec3 tinted(float visibility, int view, int columns, vec2 place, float away) {
#ifdef TINTS
  if (visibility > 0.0 && aimTint(row, view, columns, place, away)) return visibility * tintTap(tintPlace.xy, tintPlace.z).rgb;
#endif
  return vec3(visibility);
}

// `size` is the light's, from LIGHT_COLOR. `point` is relative to a lamp, or for a sun to the camera.
vec3 visibilityAt(float size, vec3 point) {
#if defined(IN_CUBE)
  vec4 map = lightData(row, LIGHT_MAP);
  mat3 face = cubeFace(point);
  vec2 place = placeOnFace(faceCrop(row, point), face, point);
  if (!onFace(map, place)) return vec3(1.0);
  float visibility = step(min(cubeReceiverDepth(map, length(point)), 1.0), cubeTap(cube0, face * vec3(place, 1.0)));
  return tinted(visibility, faceIndex(point), LAMP_VIEW, place * 0.5 + 0.5, length(point));
#elif defined(SUNS)
  if (size == 0.0) return vec3(1.0);
  int view = int(cascadeAt(row, lightData(row, LIGHT_PLACE).w, point).x);
  aimCascade(row, view);
  vec3 at = cascadePlace(point);
  return inTile(at.xy, size) ? tinted(atlasTap(at.xy, at.z), view, SUN_VIEW, at.xy / size, at.z / cascadeScale.y) : vec3(1.0);
#elif defined(ATLAS_FACES) || defined(ATLAS_SPOTS)
  int view = lampView(size, point);
  aimAtlas(row, view);
  vec3 at = lampPlace(point);
  size = abs(size);
  return inTile(at.xy, size) ? tinted(atlasTap(at.xy, lampDepth(at.z)), view, LAMP_VIEW, at.xy / size, length(point)) : vec3(1.0);
#else
  return vec3(1.0);
#endif
}

// The share of light that is turned towards the eye, for the cosine of the angle between the ray and the light's way.
float scattering(float cosine) {
  float spread = 1.0 + FORWARDNESS * (FORWARDNESS + 2.0 * cosine);
  return (1.0 - FORWARDNESS * FORWARDNESS) / (4.0 * PI * spread * sqrt(spread));
}

// Narrows a stretch of a ray to where it is inside the cone. Distances count from the ray's closest point to the lamp.
vec2 clipToCone(vec2 span, vec3 closest, vec3 ray, vec3 axis) {
  float rayAlong = dot(ray, axis);
  float closestAlong = dot(closest, axis);
  float a = rayAlong * rayAlong - beam.y * beam.y;
  float b = rayAlong * closestAlong;
  float discriminant = b * b - a * (closestAlong * closestAlong - beam.y * beam.y * dot(closest, closest));
  if (a < 0.0 && discriminant <= 0.0) return vec2(0.0);
  vec2 roots = (vec2(-1.0, 1.0) * sqrt(max(discriminant, 0.0)) * sign(a) - b) / (abs(a) < 1e-12 ? 1e-12 : a);
  // A ray flatter than the cone crosses it or its mirror image; a steeper one stays in it to one end.
  bool inMirrorImage = closestAlong + rayAlong * (roots.x + roots.y) * 0.5 < 0.0;
  if (a < 0.0) return inMirrorImage ? vec2(0.0) : vec2(max(span.x, roots.x), min(span.y, roots.y));
  return rayAlong > 0.0 ? vec2(max(span.x, roots.y), span.y) : vec2(span.x, min(span.y, roots.x));
}

// A sun lights all the air there is, so its haze thins the light behind it, or the horizon would have no end of it.
vec3 sunBeam(vec3 start, vec3 ray, vec2 span, vec4 color, float phase) {
  float scattered = 1.0 - exp(-haze * (span.y - span.x));
  vec3 lit = vec3(0.0);
  float along = phase / float(SUN_STEPS);
  do {
    lit += visibilityAt(color.w, start + ray * (span.x - log(1.0 - along * scattered) / haze));
  } while ((along += 1.0 / float(SUN_STEPS)) < 1.0);
  return color.rgb * (lit / float(SUN_STEPS) * scattered * scattering(-dot(ray, lightData(row, LIGHT_PLACE).xyz)));
}

vec3 lampBeam(vec3 start, vec3 ray, vec2 span, vec4 color, float phase) {
  vec4 place = lightData(row, LIGHT_PLACE);
  float toClosest = dot(place.xyz - start, ray);
  vec3 closest = start + ray * toClosest - place.xyz;
  // No lamp is a point: within a haze pixel of it, the glow stops rising.
  float pixelAngle = 2.0 * length(eyeUp.xyz) * float(hazeStep) / float(textureSize(sceneDepth, 0).y);
  float pixelWidth = pixelAngle * mix(abs(toClosest), 1.0, eyeForward.w);
  float miss = max(length(closest), max(pixelWidth, 1e-9));
  float halfChord = sqrt(max(1.0 / max(place.w, 1e-24) - miss * miss, 0.0));
  span = clamp(span - toClosest, -halfChord, halfChord);
  if (beam.y > 0.0) span = clipToCone(span, closest, ray, normalize(lightData(row, LIGHT_CONE).xyz));
  if (span.y <= span.x) discard;

  // Equal steps of angle as seen from the lamp (Kulla and Fajardo 2012) cancel the inverse square.
  vec2 angles = atan(span / miss);
  float stride = (angles.y - angles.x) / float(LAMP_STEPS);
  vec3 sum = vec3(0.0);
  int i = 0;
  do {
    float along = miss * tan(angles.x + stride * (float(i) + phase));
    vec3 away = closest + ray * along;
    vec3 light = lampLight(row, place, color.rgb, away, LAMPS_HAVE_CONES, pixelWidth * 2.0) * dot(away, away);
    sum += light * visibilityAt(color.w, away) * scattering(along / length(vec2(miss, along)));
  } while (++i < LAMP_STEPS);
  return sum * (haze * stride / miss);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ivec2 source = hazeSource(pixel);
  vec2 clip = (vec2(source) + 0.5) / vec2(textureSize(sceneDepth, 0)) * 2.0 - 1.0;
  vec3 aside = eyeRight.xyz * clip.x + eyeUp.xyz * clip.y;
  vec3 start = aside * eyeForward.w;
  vec3 ray = eyeForward.xyz + aside - start;
  vec2 span = vec2(eyeRight.w, depthAt(source)) * length(ray);
  // Each of 4 × 4 pixels starts at its own sixteenth of a step, and the blur that follows joins them.
  ivec2 bits = ivec2(pixel.x ^ pixel.y, pixel.y);
  float phase = (float((bits.x & 1) * 8 + (bits.y & 1) * 4 + (bits.x & 2) + ((bits.y & 2) >> 1)) + 0.5) / 16.0;
#ifdef SUNS
  vec3 light = sunBeam(start, normalize(ray), span, lightData(row, LIGHT_COLOR), phase);
#else
  vec3 light = lampBeam(start, normalize(ray), span, lightData(row, LIGHT_COLOR), phase);
#endif
  fragment = vec4(min(finiteLight(light * (beam.x * exposure)), 500.0) / GLOW_RANGE, 1.0);
}
