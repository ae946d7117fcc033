// Twin: createLook in look.ts.
uniform vec4 material[MATERIAL_SIZE];
in vec4 tint;

#ifdef ANY_MAP
in vec4 uvSets;

vec2 mapUv(const int slot) {
  vec4 row = material[MATERIAL_UV_TRANSFORMS + slot * 2];
  vec3 uv = vec3(row.w > 0.5 ? uvSets.zw : uvSets.xy, 1.0);
  return vec2(dot(row.xyz, uv), dot(material[MATERIAL_UV_TRANSFORMS + slot * 2 + 1].xyz, uv));
}
#endif

#ifdef COLOR_MAP
uniform sampler2D colorMap;
#endif

vec4 baseColor() {
#ifdef COLOR_MAP
  return tint * texture(colorMap, mapUv(0));
#else
  return tint;
#endif
}

void cutOut(float alpha) {
#ifdef MASK
  if (alpha < material[MATERIAL_EMISSIVE_CUTOFF].a) discard;
#endif
}
