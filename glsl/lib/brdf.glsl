// The surface being shaded; set by describeSurface.
vec3 toEye;
vec3 diffuseColor;
vec3 specularColor;
float finish;
float facingEye;

float heightOf(vec3 direction) {
  return dot(direction, normalize(ambientUp.xyz));
}

vec3 ambientAt(float height) {
  return mix(groundColor.rgb, skyColor.rgb, height * 0.5 + 0.5);
}

vec3 ambientFrom(vec3 direction) {
  return ambientAt(heightOf(direction));
}

#ifdef PHONG
float highlightShare = 1.0;

void describeSurface(vec3 color, vec3 normal) {
  vec4 specular = material[MATERIAL_FINISH];
  diffuseColor = color;
  specularColor = specular.rgb;
  finish = specular.a;
#ifdef SPECULAR_MAP
  highlightShare = readMap(SPECULAR_MAP).r;
#endif
}

// Both models return π times the BRDF.
vec3 reflectance(vec3 normal, vec3 toLight, float facing) {
  vec3 halfway = safeNormalize(toLight + toEye);
  float highlight = pow(max(dot(normal, halfway), 1e-6), finish) * highlightShare;
#ifdef NORMALIZED
  // Black is matt at any slant.
  float edge = pow(1.0 - saturate(dot(toEye, halfway)), 5.0) * sign(maxOf(specularColor));
  return diffuseColor + mix(specularColor, vec3(1.0), edge) * (highlight * (finish + 2.0) / 8.0);
#else
  return diffuseColor + specularColor * (highlight * min(facing * 4.0, 1.0) / max(facing, 1e-3));
#endif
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
