// glTF's metallic-roughness model, with its clearcoat and sheen.
// What is reflected at a grazing angle, and how much of that is taken from the diffuse light.
float edgeReflectance;
float specularIntensity;
// Makes up for light that bounces more than once among the facets of a rough surface (Turquin 2019).
vec3 specularGain;
// Under an even light: the share that the facets reflect, and the share that the colour beneath them does.
vec3 specularAlbedo;
vec3 diffuseAlbedo;
// That colour, before the facets take their share.
vec3 mattColor;
// What the coat and the sheen leave for the rest.
float uncovered = 1.0;
// What glass shows of the light behind it.
vec3 transmitted;

// A mirror would show a light as a dot of no size, which sparkles as pixels hit and miss it. So a highlight is
// never narrower than the normal's turn across a pixel.
float finishOf(float roughness, vec3 normal) {
  float turn = 0.25 * maxOf(fwidth(normal));
  // three.js adds the turn of the mesh's own normal to the roughness instead.
  if (material[MATERIAL_REFLECTS].w > 0.5) {
    normal = meshNormal();
    roughness = max(roughness, 0.045) + maxOf(max(abs(dFdx(normal)), abs(dFdy(normal))));
    turn = 0.0;
  }
  return clamp(max(roughness * roughness, turn), 0.0025, 1.0);
}

float fifthPower(float x) {
  return x * x * x * x * x;
}

// GGX times Hammon's form of Smith's visibility, which needs no square root.
float facets(float alignment, float facing, float facingEye, float finish) {
  float lobe = finish / (1.0 - alignment * alignment * (1.0 - finish * finish));
  return lobe * lobe * 0.5 / mix(2.0 * facing * facingEye, facing + facingEye, finish);
}

// What that reflects of an even light, and the same weighted by Schlick's fifth power: least-squares fits, to 0.02 and 0.01.
vec2 facetAlbedo(float facing, float a) {
  float away = 1.0 - facing;
  float whole = 1.0 - a * a * (0.34 + 1.6 * facing) / (facing * (facing - 0.27 * a) + a * (1.19 * a + 0.86));
  float edge = fifthPower(away) / (1.0 + a * (2.83 + a * (18.0 - 10.2 * a) / (facing + 0.076)));
  return vec2(whole, min(edge + 0.505 * a * away * away / (1.0 + a * (42.7 * a - 5.7)), whole));
}

vec3 reflectedShare(vec3 headOn, float atEdge, vec2 albedo) {
  return (headOn * (albedo.x - albedo.y) + atEdge * albedo.y) * (1.0 + headOn * (1.0 / albedo.x - 1.0));
}

#ifdef CLEARCOAT
vec3 coatNormal;
float coatFinish;
float coatFacingEye;
// Its strength, times Fresnel's factor.
float coatShare;

void describeCoat() {
  vec4 coat = material[MATERIAL_CLEARCOAT];
#ifdef CLEARCOAT_MAP
  coat.x *= readMap(CLEARCOAT_MAP).r;
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
  coat.y *= readMap(CLEARCOAT_ROUGHNESS_MAP).g;
#endif
#ifdef CLEARCOAT_NORMAL_MAP
  coatNormal = onSeenSide(mappedNormal(CLEARCOAT_NORMAL_MAP, coat.z));
#else
  coatNormal = onSeenSide(meshNormal());
#endif
  coatFinish = finishOf(coat.y, coatNormal);
  coatFacingEye = clamp(dot(coatNormal, toEye), 1e-3, 1.0);
  coatShare = coat.x * reflectedShare(vec3(0.04), 1.0, facetAlbedo(coatFacingEye, coatFinish)).x;
  uncovered *= 1.0 - coatShare;
}
#endif

#ifdef SHEEN
vec3 sheenColor;
vec3 sheenAlbedo;
float sheenRoughness;

void describeSheen() {
  vec4 sheen = material[MATERIAL_SHEEN];
#ifdef SHEEN_COLOR_MAP
  sheen.rgb *= readMap(SHEEN_COLOR_MAP).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
  sheen.a *= readMap(SHEEN_ROUGHNESS_MAP).a;
#endif
  float r = sheenRoughness = max(sheen.a, 0.07);
  sheenColor = min(sheen.rgb, 1.0) * uncovered;
  // A least-squares fit to the lobe below, to 0.04.
  float albedo = min(exp2(0.07 - 0.97 * r - facingEye * (1.52 + (0.35 + 0.43 * facingEye / r) / r)), 1.0);
  sheenAlbedo = sheenColor * albedo;
  uncovered -= maxOf(sheenAlbedo);
}
#endif

void describeSurface(vec3 color, vec3 normal) {
  vec2 metallicRoughness = metallicAndRoughness();
  float metallic = metallicRoughness.x;
  vec3 headOn = material[MATERIAL_REFLECTS].rgb;
  specularIntensity = material[MATERIAL_FINISH].z;
#ifdef SPECULAR_COLOR_MAP
  headOn *= readMap(SPECULAR_COLOR_MAP).rgb;
#endif
#ifdef SPECULAR_INTENSITY_MAP
  specularIntensity *= readMap(SPECULAR_INTENSITY_MAP).a;
#endif
  headOn = min(headOn, 1.0) * specularIntensity;
  finish = finishOf(metallicRoughness.y, normal);
  facingEye = clamp(dot(normal, toEye), 1e-3, 1.0);
#ifdef CLEARCOAT
  describeCoat();
#endif
#ifdef SHEEN
  describeSheen();
#endif
  vec2 albedo = facetAlbedo(facingEye, finish);
  vec3 nonMetal = reflectedShare(headOn, specularIntensity, albedo);
  color = max(color, 0.0);
  vec3 beneath = color * ((1.0 - metallic) * uncovered);
#ifdef GLASS
  float glass = glassShare();
  transmitted = min(beneath, 1.0) * unabsorbed() * (glass * (1.0 - maxOf(nonMetal)));
  beneath *= 1.0 - glass;
#endif
  mattColor = beneath;
  diffuseColor = beneath * (1.0 - maxOf(headOn));
  diffuseAlbedo = beneath * (1.0 - maxOf(nonMetal));
  specularColor = mix(headOn, color, metallic);
  specularAlbedo = mix(nonMetal, reflectedShare(color, 1.0, albedo), metallic) * uncovered;
  specularGain = (1.0 + specularColor * (1.0 / albedo.x - 1.0)) * uncovered;
  edgeReflectance = mix(specularIntensity, 1.0, metallic);
}

vec3 reflectance(vec3 normal, vec3 toLight, float facing) {
  vec3 halfway = safeNormalize(toLight + toEye);
  float alignment = saturate(dot(normal, halfway));
  float edge = fifthPower(1.0 - saturate(dot(toEye, halfway)));
  vec3 sum = diffuseColor * (1.0 - edge * specularIntensity);
  sum += mix(specularColor, vec3(edgeReflectance), edge) * specularGain * facets(alignment, facing, facingEye, finish);
#ifdef SHEEN
  // Estevez and Kulla's distribution, with Neubelt and Pettineo's visibility.
  float power = 1.0 / (sheenRoughness * sheenRoughness);
  float fibres = (1.0 + 0.5 * power) * pow(max(1.0 - alignment * alignment, 1e-6), 0.5 * power);
  sum += sheenColor * (fibres * min(0.25 / (facing + facingEye - facing * facingEye), 1.0));
#endif
#ifdef CLEARCOAT
  float coatFacing = saturate(dot(coatNormal, toLight));
  sum += coatShare * facets(saturate(dot(coatNormal, halfway)), coatFacing, coatFacingEye, coatFinish) * coatFacing / max(facing, 0.02);
#endif
  return sum;
}

// A smooth surface shows the horizon.
vec3 mirroredAmbient(vec3 normal, float finish) {
  return ambientAt(clamp(heightOf(mix(reflect(-toEye, normal), normal, finish)) / (0.2 + 0.8 * finish), -1.0, 1.0));
}

// Metals have no diffuse colour, and would be black without the sky and ground to reflect.
vec3 ambientLight(vec3 normal) {
  vec3 sum = diffuseAlbedo * ambientFrom(normal) + specularAlbedo * mirroredAmbient(normal, finish);
#ifdef SHEEN
  sum += sheenAlbedo * ambientFrom(normal);
#endif
#ifdef CLEARCOAT
  sum += coatShare * mirroredAmbient(coatNormal, coatFinish);
#endif
  return ambientUp.w > 0.5 ? sum : mattColor * ambientFrom(normal);
}
