// Follows a surface shader, and gives it the environment's light.
#ifdef SHADES_ENVIRONMENT
#include "arriving.glsl"

// A rough surface's lobe leans from the mirror's direction towards the normal.
vec3 reflection(vec3 normal, float finish) {
  return environmentAt(mix(reflect(-toEye, normal), normal, finish * finish), finish);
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
