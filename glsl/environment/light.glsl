// Follows a surface shader, and gives it the environment's light.
#ifdef SHADES_ENVIRONMENT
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

// A rough surface's lobe leans from the mirror's direction towards the normal.
vec3 reflection(vec3 normal, float finish) {
  return environmentAt(mix(reflect(-toEye, normal), normal, finish * finish), finish);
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

// An occlusion map was baked from the same shapes that cast, so the darker of the two holds, not their product.
vec3 environmentLight(float occlusion) {
  vec3 open = environmentAt(normal, 1.0);
#if defined(PHONG) || defined(CATCHER)
  openLight += open;
  return diffuseColor * open * min(skyShare(1.0).rgb, occlusion);
#else
  vec4 share = min(skyShare(finish), occlusion);
  vec3 diffuse = diffuseAlbedo;
#ifdef SHEEN
  diffuse += sheenAlbedo;
#endif
  // A rough reflection is as wide as the diffuse light, and takes on the colour of its shadows.
  vec3 light = diffuse * open * share.rgb + specularAlbedo * reflection(normal, finish) * mix(share.aaa, share.rgb, finish * finish);
#ifdef CLEARCOAT
  light += coatShare * reflection(coatNormal, coatFinish) * share.a;
#endif
  return light;
#endif
}
#endif
