// The environment's light at the surface being drawn, and the share of it that arrives. The inspector reads these too.
#include "turn.glsl"
uniform highp samplerCube environment;

// Twin: LEVELS in prefilter-pass.ts.
vec3 environmentAt(vec3 direction, float finish) {
  vec4 texel = textureLod(environment, turnBack(direction, environmentTerms.xy), 5.0 * pow(finish, 1.0 / 3.0));
#ifdef BYTE_HDR
  texel.rgb *= texel.a * 16.0;
  texel.rgb *= texel.rgb;
#endif
  return texel.rgb * environmentTerms.z;
}

#ifdef SKY_SHADOWS
#include "sky-views.glsl"
#if defined(GLASS) || defined(ADDITIVE) || defined(MULTIPLY)
#define SKY_MAPS skyShadows
#else
#include "../lib/octahedron.glsl"
#include "upsample.glsl"
#if defined(BLEND) && !defined(CATCHER)
// The unit that holds the picture behind glass is free.
#define SKY_MAPS behind
#endif
#endif
#ifdef SKY_MAPS
#include "visibility.glsl"
#endif
#endif

// The share of the diffuse light that arrives, and of the reflection.
vec4 skyShare(float finish) {
#ifndef SKY_SHADOWS
  return vec4(1.0);
#else
  vec3 plain = onSeenSide(meshNormal());
  vec4 share = vec4(1.0);
#if defined(GLASS) || defined(ADDITIVE) || defined(MULTIPLY)
  const bool recorded = false;
#else
  share = recordedVisibility(plain);
  bool recorded = baseColor().a >= HIDES_ALL;
#endif
#ifdef SKY_MAPS
  if (receivesShadow && !recorded) share = skyVisibility(position, plain, reflect(-toEye, plain), finish, true);
#endif
  return mix(vec4(1.0), share, float(receivesShadow));
#endif
}
