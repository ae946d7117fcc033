// The surface being shaded; set by describeSurface.
vec3 toEye;
vec3 diffuseColor;
vec3 specularColor;
float finish;
float facingEye;

#ifdef METALLIC_ROUGHNESS_MAP
uniform sampler2D metallicRoughnessMap;
#endif

vec3 ambientFrom(vec3 direction) {
  return mix(groundColor, skyColor, direction.y * 0.5 + 0.5);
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
  return diffuseColor * material[MATERIAL_AMBIENT].rgb * ambientFrom(normal);
}
#else
void describeSurface(vec3 color, vec3 normal) {
  vec2 metallicRoughness = material[MATERIAL_FINISH].xy;
#ifdef METALLIC_ROUGHNESS_MAP
  metallicRoughness *= texture(metallicRoughnessMap, mapUv(4)).bg;
#endif
  diffuseColor = color * (1.0 - metallicRoughness.x);
  specularColor = mix(vec3(0.04), color, metallicRoughness.x);
  // A mirror would show a light as a dot of no size, which sparkles as pixels hit and miss it. So a highlight is
  // never narrower than the normal's turn across a pixel.
  finish = clamp(max(metallicRoughness.y * metallicRoughness.y, 0.25 * maxOf(fwidth(normal))), 0.0025, 1.0);
  facingEye = max(dot(normal, toEye), 1e-3);
}

// glTF's model: GGX, Schlick's Fresnel, and Hammon's form of Smith's visibility, which needs no square root.
vec3 reflectance(vec3 normal, vec3 toLight, float facing) {
  vec3 halfway = safeNormalize(toLight + toEye);
  float alignment = saturate(dot(normal, halfway));
  float grazing = 1.0 - saturate(dot(toEye, halfway));
  float lobe = finish / (1.0 - alignment * alignment * (1.0 - finish * finish));
  float visibility = 0.5 / mix(2.0 * facing * facingEye, facing + facingEye, finish);
  float squared = grazing * grazing;
  float edge = squared * squared * grazing;
  return diffuseColor * (0.96 * (1.0 - edge)) + mix(specularColor, vec3(1.0), edge) * (lobe * lobe * visibility);
}

// Metals have no diffuse colour, and would be black without the sky and ground to reflect. A smooth one shows the horizon.
vec3 ambientLight(vec3 normal) {
  float grazing = 1.0 - min(facingEye, 1.0);
  float edge = grazing * grazing * grazing * grazing * grazing * (1.0 - sqrt(finish));
  float elevation = mix(reflect(-toEye, normal).y, normal.y, finish);
  vec3 mirrored = ambientFrom(vec3(clamp(elevation / (0.2 + 0.8 * finish), -1.0, 1.0)));
  return diffuseColor * ambientFrom(normal) * (0.96 * (1.0 - edge)) + mirrored * mix(specularColor, vec3(1.0), edge);
}
#endif
