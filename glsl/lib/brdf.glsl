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
#else
// What is reflected at a grazing angle, and how much of that is taken from the diffuse light.
float edgeReflectance;
float specularIntensity;

void describeSurface(vec3 color, vec3 normal) {
  vec2 metallicRoughness = material[MATERIAL_FINISH].xy;
#ifdef METALLIC_ROUGHNESS_MAP
  metallicRoughness *= readMap(METALLIC_ROUGHNESS_MAP).bg;
#endif
  vec3 headOn = material[MATERIAL_REFLECTS].rgb;
  specularIntensity = material[MATERIAL_FINISH].z;
#ifdef SPECULAR_COLOR_MAP
  headOn *= readMap(SPECULAR_COLOR_MAP).rgb;
#endif
#ifdef SPECULAR_INTENSITY_MAP
  specularIntensity *= readMap(SPECULAR_INTENSITY_MAP).a;
#endif
  headOn = min(headOn, 1.0) * specularIntensity;
  diffuseColor = color * ((1.0 - metallicRoughness.x) * (1.0 - maxOf(headOn)));
  specularColor = mix(headOn, color, metallicRoughness.x);
  edgeReflectance = mix(specularIntensity, 1.0, metallicRoughness.x);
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
  return diffuseColor * (1.0 - edge * specularIntensity) + mix(specularColor, vec3(edgeReflectance), edge) * (lobe * lobe * visibility);
}

// Metals have no diffuse colour, and would be black without the sky and ground to reflect. A smooth one shows the horizon.
vec3 ambientLight(vec3 normal) {
  float grazing = 1.0 - min(facingEye, 1.0);
  float edge = grazing * grazing * grazing * grazing * grazing * (1.0 - sqrt(finish));
  float elevation = mix(reflect(-toEye, normal).y, normal.y, finish);
  vec3 mirrored = ambientFrom(vec3(clamp(elevation / (0.2 + 0.8 * finish), -1.0, 1.0)));
  return diffuseColor * ambientFrom(normal) * (1.0 - edge * specularIntensity) + mirrored * mix(specularColor, vec3(edgeReflectance), edge);
}
#endif
