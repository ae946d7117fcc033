// The colour that glass gives a light. tint-pass.ts says what the two layers hold. They are exact for a point beyond all the glass,
// and for one between two layers of it; among more, a point is tinted by the first alone.
uniform highp sampler2DArray tints;

// The tile last aimed at: its corner and size in texels; the view's own corners in it; and the point's texel and depth.
vec3 tintTile;
vec4 tintView;
vec3 tintPlace;
// Texels for the view's whole width, and depth for each unit of distance; and the distance at depth 0.
vec2 tintScale;
float tintNear;

// `place` runs from 0 to 1 across the view. Returns false if no glass can be before the point. Twin: TintTile.write.
bool aimTint(int row, int view, int columns, vec2 place, float away) {
  uvec2 words = texelFetch(lightTable, ivec2(LIGHT_VIEWS + (view + 1) * columns - 1, row), 0).xy;
  vec2 range = uintBitsToFloat(uvec2(words.y << 16, words.y & 0xffff0000u));
  uint size = 16u << (words.x >> 29);
  tintTile = vec3((uvec2(words.x >> 14, words.x >> 20) & 63u) * 32u, size);
  tintScale = vec2(size << ((words.x >> 26) & 7u), 1.0 / (range.y - range.x));
  tintView = (vec4(0.0, 0.0, 1.0, 1.0) - vec4(uvec2(words.x, words.x >> 7).xyxy & 127u) / 128.0) * tintScale.x;
  tintPlace = vec3(tintView.xy + place * tintScale.x, (away - range.x) * tintScale.y);
  tintNear = range.x;
  return words.x != 0u && away > range.x && place == clamp(place, -0.02, 1.02);
}

// The colour at a texel for a depth, and the depth of the glass that gave it. Past a view's edge its last texel goes on, which
// hides the seams of a cube.
vec4 tintTap(vec2 texel, float depth) {
  texel = clamp(texel, tintView.xy + 0.5, tintView.zw - 0.5);
  vec2 inside = clamp(texel, 0.5, tintTile.z - 0.5);
  vec2 uv = (inside + tintTile.xy) / vec2(textureSize(tints, 0).xy);
  vec4 glass = textureLod(tints, vec3(uv, 0.0), 0.0);
  if (depth <= glass.a) glass = textureLod(tints, vec3(uv, 1.0), 0.0);
  return depth > glass.a && inside == texel ? glass : vec4(1.0);
}
