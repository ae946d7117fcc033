// Twin: uniformsOf in look.ts.
uniform vec4 material[MATERIAL_SIZE];
in vec4 tint;

#ifdef ANY_MAP
uniform sampler2D map0, map1, map2, map3, map4;
in vec4 uvSets;

// A map's #define gives these three arguments: its sampler, its slot, and whether it is sRGB held in a plain format.
vec2 mapUv(sampler2D map, const int slot, const bool encoded) {
  vec4 row = material[MATERIAL_UV_TRANSFORMS + slot * 2];
#ifdef POINT_MAPS
  vec3 uv = vec3(gl_PointCoord, 1.0);
#else
  vec3 uv = vec3(row.w > 0.5 ? uvSets.zw : uvSets.xy, 1.0);
#endif
  return vec2(dot(row.xyz, uv), dot(material[MATERIAL_UV_TRANSFORMS + slot * 2 + 1].xyz, uv));
}

vec4 readMap(sampler2D map, const int slot, const bool encoded) {
  vec4 texel = texture(map, mapUv(map, slot, encoded));
  if (encoded) texel.rgb = mix(texel.rgb / 12.92, pow((texel.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, texel.rgb));
  return texel;
}
#endif

vec4 baseColor() {
  vec4 color = tint;
#ifdef COLOR_MAP
  color *= readMap(COLOR_MAP);
#endif
#ifdef OPACITY_MAP
  color.a *= readMap(OPACITY_MAP).g;
#endif
  return color;
}

vec2 metallicAndRoughness() {
  vec2 both = material[MATERIAL_FINISH].xy;
#ifdef METALLIC_ROUGHNESS_MAP
  both *= readMap(METALLIC_ROUGHNESS_MAP).bg;
#endif
#ifdef METALLIC_MAP
  both.x *= readMap(METALLIC_MAP).b;
#endif
#ifdef ROUGHNESS_MAP
  both.y *= readMap(ROUGHNESS_MAP).g;
#endif
  return both;
}

#ifdef GLASS
in float thicknessScale;

float glassThickness() {
  float thickness = material[MATERIAL_GLASS].y * thicknessScale;
#ifdef THICKNESS_MAP
  thickness *= readMap(THICKNESS_MAP).g;
#endif
  return thickness;
}

float glassShare() {
  float share = material[MATERIAL_GLASS].x;
#ifdef TRANSMISSION_MAP
  share *= readMap(TRANSMISSION_MAP).r;
#endif
  return share;
}

vec3 unabsorbed() {
  return exp(-material[MATERIAL_ABSORPTION].rgb * glassThickness());
}
#endif

#ifdef TINT
// What a caster lets through.
vec3 lightThrough() {
  vec4 color = clamp(baseColor(), 0.0, 1.0);
#ifdef GLASS
  vec3 glass = color.rgb * unabsorbed() * glassShare() * (1.0 - metallicAndRoughness().x);
  return mix(vec3(1.0), glass, material[MATERIAL_GLASS].z > 0.0 ? color.a : step(material[MATERIAL_EMISSIVE_CUTOFF].a, color.a));
#else
  return vec3(1.0 - color.a);
#endif
}
#endif

#ifdef COVERAGE
uniform sampler2D coverageMap;
#endif

// Call it last, since derivatives are undefined beside a discarded pixel.
void cutOut(float alpha) {
#ifdef COVERAGE
  // Where texels are finer than pixels, as many pixels are kept as the share that is solid (after Wyman and McGuire 2017).
  // The noise that picks them is fixed to the surface, so it holds still, and leaves that overlap pick differently.
  vec2 uv = mapUv(COLOR_MAP);
  vec2 texels = uv * vec2(textureSize(coverageMap, 0));
  vec2 span = vec2(length(vec2(dFdx(texels.x), dFdy(texels.x))), length(vec2(dFdx(texels.y), dFdy(texels.y))));
  vec2 cell = mod(floor(texels * exp2(-floor(log2(max(span, 1e-6))))), 1024.0);
  // Half a level finer than usual keeps the edges of large shapes crisp.
  float solid = texture(coverageMap, uv, -0.5).r;
  if (max(span.x, span.y) > 0.75) alpha = solid > 0.005 + 0.99 * fract(dot(cell, vec2(0.7548777, 0.5698403))) ? tint.a : -1.0;
#endif
#ifdef MASK
  if (alpha < material[MATERIAL_EMISSIVE_CUTOFF].a) discard;
#endif
}
