// A lamp's beam. It follows haze.frag.glsl.
#include "lights/lamp.glsl"

const int LAMP_STEPS = 10;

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
