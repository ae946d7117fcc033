// Twin: uniformsOf in look.ts.
uniform vec4 material[MATERIAL_SIZE];
in vec4 tint;

#ifdef ANY_MAP
uniform sampler2D map0, map1, map2, map3, map4;
in vec4 uvSets;

// A map's #define gives these three arguments: its sampler, its slot, and whether it is sRGB held in a plain format.
vec2 mapUv(sampler2D map, const int slot, const bool encoded) {
  vec4 row = material[MATERIAL_UV_TRANSFORMS + slot * 2];
  vec3 uv = vec3(row.w > 0.5 ? uvSets.zw : uvSets.xy, 1.0);
  return vec2(dot(row.xyz, uv), dot(material[MATERIAL_UV_TRANSFORMS + slot * 2 + 1].xyz, uv));
}

vec4 readMap(sampler2D map, const int slot, const bool encoded) {
  vec4 texel = texture(map, mapUv(map, slot, encoded));
  if (encoded) texel.rgb = mix(texel.rgb / 12.92, pow((texel.rgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, texel.rgb));
  return texel;
}
#endif

vec4 baseColor() {
#ifdef COLOR_MAP
  return tint * readMap(COLOR_MAP);
#else
  return tint;
#endif
}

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
