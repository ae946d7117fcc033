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
#if defined(BLEND) && !defined(CATCHER)
#include "visibility.glsl"
#else
#include "../lib/octahedron.glsl"
#include "upsample.glsl"
#endif
#endif

// The share of the diffuse light that arrives, and of the reflection.
vec4 skyShare(float finish) {
#ifndef SKY_SHADOWS
  return vec4(1.0);
#else
  vec3 plain = onSeenSide(meshNormal());
#if defined(BLEND) && !defined(CATCHER)
  return receivesShadow ? skyVisibility(position, plain, reflect(-toEye, plain), finish, true) : vec4(1.0);
#else
  return mix(vec4(1.0), recordedVisibility(plain), float(receivesShadow));
#endif
#endif
}
