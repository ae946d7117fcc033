// One light, scattered once towards the eye by the air in front of each pixel.
#include "lib/frame.glsl"
#include "lib/hdr.glsl"
#include "lib/scene-depth.glsl"
#include "lights/light-data.glsl"
#include "lights/atlas-lookup.glsl"
#include "lights/cube-lookup.glsl"
#ifdef TINTS
#include "lights/tint.glsl"
#endif

uniform int row;
// The light's beam strength, and the cosine of its half-angle.
uniform vec2 beam;
out vec4 fragment;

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

#ifndef SUNS
// In haze-lamp.glsl, which must follow.
vec3 lampBeam(vec3 start, vec3 ray, vec2 span, vec4 color, float phase);
#endif

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  ivec2 source = hazeSource(pixel);
  vec2 clip = (vec2(source) + 0.5) / vec2(textureSize(sceneDepth, 0)) * 2.0 - 1.0;
  vec3 aside = viewPoint(clip, 1.0) - eyeForward.xyz;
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
