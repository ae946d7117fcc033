// One lamp's light, scattered once towards the eye by the air in front of each pixel.
#include "lib/frame.glsl"
#include "lib/hdr.glsl"
#include "lib/scene-depth.glsl"
#include "lights/light-data.glsl"
#include "lights/lamp.glsl"
#include "lights/atlas-lookup.glsl"
#include "lights/cube-lookup.glsl"

uniform int row;
// The lamp's beam strength, and the cosine of its half-angle.
uniform vec2 beam;
out vec4 fragment;

const int STEPS = 10;
// Henyey and Greenstein's g: haze scatters a little more forwards than back.
const float FORWARDNESS = 0.25;

float visibilityAt(vec3 point, vec3 fromLamp) {
#if defined(IN_CUBE)
  vec4 map = lightData(row, LIGHT_MAP);
  mat3 face = cubeFace(fromLamp);
  vec2 place = placeOnFace(row, face, fromLamp);
  if (max(abs(place.x), abs(place.y)) > map.w) return 1.0;
  return step(min(cubeReceiverDepth(map, length(fromLamp)), 1.0), cubeTap(cube0, face * vec3(place, 1.0)));
#elif defined(IN_ATLAS)
  // A view with no casters has bounds that hold nothing.
  vec3 at = atlasFromLocal(row, 0, point, true);
  return within(viewBounds(row, 0), at.xy) ? atlasTap(at.xy, at.z) : 1.0;
#else
  return 1.0;
#endif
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

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ivec2 source = hazeSource(pixel);
  vec2 clip = (vec2(source) + 0.5) / vec2(textureSize(sceneDepth, 0)) * 2.0 - 1.0;
  vec3 aside = eyeRight.xyz * clip.x + eyeUp.xyz * clip.y;
  vec3 start = aside * eyeForward.w;
  vec3 ray = eyeForward.xyz + aside - start;
  vec2 span = vec2(eyeRight.w, depthAt(source)) * length(ray);
  ray = normalize(ray);

  vec4 place = lightData(row, LIGHT_PLACE);
  vec3 color = lightData(row, LIGHT_COLOR).rgb;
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

  // Equal steps of angle as seen from the lamp (Kulla and Fajardo 2012) cancel the inverse square. Each of 4 × 4
  // pixels starts at its own sixteenth of a step, and the blur that follows joins them.
  vec2 angles = atan(span / miss);
  float stride = (angles.y - angles.x) / float(STEPS);
  ivec2 bits = ivec2(pixel.x ^ pixel.y, pixel.y);
  float phase = (float((bits.x & 1) * 8 + (bits.y & 1) * 4 + (bits.x & 2) + ((bits.y & 2) >> 1)) + 0.5) / 16.0;
  vec3 sum = vec3(0.0);
  int i = 0;
  do {
    float along = miss * tan(angles.x + stride * (float(i) + phase));
    vec3 fromLamp = closest + ray * along;
    float reach = length(vec2(miss, along));
    float spread = 1.0 + FORWARDNESS * (FORWARDNESS + 2.0 * along / reach);
    vec3 light = lampLight(row, place, color, fromLamp, HAS_CONE, pixelWidth * 2.0) * dot(fromLamp, fromLamp);
    sum += light * (visibilityAt(place.xyz + fromLamp, fromLamp) / (spread * sqrt(spread)));
  } while (++i < STEPS);
  sum *= haze * beam.x * stride / miss * (1.0 - FORWARDNESS * FORWARDNESS) / (4.0 * PI);
  fragment = vec4(min(finiteLight(sum * exposure), 500.0) / GLOW_RANGE, 1.0);
}
