// The surface being shaded; set by describeSurface.
vec3 toEye;
vec3 diffuseColor;
vec3 specularColor;
float finish;
float facingEye;

vec3 ambientFrom(vec3 direction) {
  return mix(groundColor.rgb, skyColor.rgb, direction.y * 0.5 + 0.5);
}

#ifdef PHONG
void describeSurface(vec3 color, vec3 normal) {
  vec4 specular = material[MATERIAL_FINISH];
  diffuseColor = color;
  specularColor = specular.rgb;
  finish = specular.a;
}

// Both models return π times the BRDF.
vec3 reflectance(vec3 normal, vec3 toLight, float facing) {
  float highlight = pow(max(dot(normal, safeNormalize(toLight + toEye)), 1e-6), finish);
  return diffuseColor + specularColor * (highlight * min(facing * 4.0, 1.0) / max(facing, 1e-3));
}

vec3 ambientLight(vec3 normal) {
  return diffuseColor * material[MATERIAL_REFLECTS].rgb * ambientFrom(normal);
}
#elif defined(CATCHER)
void describeSurface(vec3 color, vec3 normal) {
  diffuseColor = vec3(1.0);
}

vec3 reflectance(vec3 normal, vec3 toLight, float facing) {
  return diffuseColor;
}

vec3 ambientLight(vec3 normal) {
  return ambientFrom(normal);
}
#else
#include "pbr.glsl"
#endif
