// What is seen through glass. Each function takes the glass's own light and its alpha, and gives the fragment.
#ifdef READS_BEHIND
uniform highp sampler2D behind;

// Linear light times alpha, and alpha.
vec4 unpackBehind(vec4 stored) {
  vec3 color = stored.rgb / max(stored.a, 1e-4);
#ifdef TO_CANVAS
  return vec4(mix(color / 12.92, pow((max(color, 0.0) + 0.055) / 1.055, vec3(2.4)), step(0.04045, color)), 1.0) * stored.a;
#else
  return vec4(unpackHdr(color), 1.0) * stored.a;
#endif
}

// The view leaves the glass after its thickness, as the glTF specification suggests.
vec4 bentView() {
  float ior = material[MATERIAL_FINISH].w;
  vec4 clip = clipFromLocal * vec4(position + refract(-toEye, normal, 1.0 / ior) * glassThickness(), 1.0);
  vec2 size = vec2(textureSize(behind, 0));
  vec2 uv = clip.xy / max(clip.w, 1e-9) * 0.5 + 0.5;
  float roughness = metallicAndRoughness().y * saturate(2.0 * ior - 2.0);
  // In pixels, and a share of the picture so that it looks the same at any resolution. Four taps hide a mipmap's blocks.
  float blur = 0.12 * size.y * roughness * roughness;
  float level = log2(max(blur, 1.0));
  vec4 reach = vec4(0.3, 0.7, -0.7, 0.3) * blur / size.xyxy;
  return 0.25 * (textureLod(behind, uv + reach.xy, level) + textureLod(behind, uv - reach.xy, level)
    + textureLod(behind, uv + reach.zw, level) + textureLod(behind, uv - reach.zw, level));
}

vec4 throughGlass(vec3 light, float alpha) {
  vec4 seen = unpackBehind(bentView());
  float cover = 1.0;
#ifdef TO_CANVAS
  light = toneMap(light);
#endif
  light += transmitted * seen.rgb;
#ifdef TRANSPARENT
  // A page can be dimmed but not tinted, so the glass shows its own colour instead, and covers as much as it shines.
  float open = 1.0 - saturate(seen.a);
  float clear = mix(minOf(transmitted), dot(transmitted, vec3(1.0 / 3.0)), 0.5 - 0.5 * underlay.a);
  light += open * max(transmitted - clear, 0.0) * mix(vec3(0.8), underlay.rgb, underlay.a);
  cover = max(1.0 - open * clear, max(saturate(maxOf(light)), 1e-3));
#endif
#ifdef TO_CANVAS
  vec4 glass = vec4(toSrgb(clamp(light / cover, 0.0, 1.0)), 1.0) * cover;
#else
  vec4 glass = vec4(packHdr(finiteLight(light / cover)), 1.0) * cover;
#endif
  return mix(texelFetch(behind, ivec2(gl_FragCoord.xy), 0), glass, alpha);
}
#else
vec4 throughGlass(vec3 light, float alpha) {
#ifdef TO_CANVAS
  vec3 shown = toDisplay(light);
  vec3 share = toSrgb(transmitted);
#else
  vec3 shown = light;
  vec3 share = transmitted;
#endif
  return filtering ? vec4(mix(vec3(1.0), share, alpha), 1.0) : vec4(shown, saturate(maxOf(shown) + 1.0 - minOf(share))) * alpha;
}
#endif
