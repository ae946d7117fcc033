// Suns and spots share one depth atlas. Contact hardening needs its depths, and no texture unit is left to bind it
// twice, so those shaders read it raw and compare by hand.
#ifdef SOFT
uniform highp sampler2D shadowAtlas;
#else
uniform highp sampler2DShadow shadowAtlas;
#endif

int viewColumn(int view) {
  return LIGHT_VIEWS + view * VIEW_SIZE;
}

// Point × rows is atlas texels, and depth from 0 to 1 less the constant bias. Twin: writeAtlasView in light-table.ts.
mat4 viewRows(int row, int view, const bool perspective) {
  int column = viewColumn(view);
  vec4 last = perspective ? lightData(row, column + 3) : vec4(0.0, 0.0, 0.0, 1.0);
  return mat4(lightData(row, column), lightData(row, column + 1), lightData(row, column + 2), last);
}

vec3 atlasFromLocal(int row, int view, vec3 point, const bool perspective) {
  vec4 at = vec4(point, 1.0) * viewRows(row, view, perspective);
  return at.xyz / max(at.w, 1e-20);
}

// The part of the view's tile in which a filter reads nothing of its neighbours.
vec4 viewBounds(int row, int view) {
  return lightData(row, viewColumn(view) + 4);
}

// A texel's width (at unit depth, in perspective), the scale and offset of depth, and the tile's size.
vec4 viewMetrics(int row, int view) {
  return lightData(row, viewColumn(view) + 5);
}

bool within(vec4 bounds, vec2 texel) {
  return all(greaterThanEqual(vec4(texel, bounds.zw), vec4(bounds.xy, texel)));
}

// The bilinear mean of four comparisons.
float atlasTap(vec2 texel, float depth) {
  depth = min(depth, 1.0);
#ifdef SOFT
  ivec2 corner = ivec2(texel - 0.5);
  vec2 f = fract(texel - 0.5);
  vec4 lit = step(depth, vec4(
    texelFetch(shadowAtlas, corner, 0).r, texelFetch(shadowAtlas, corner + ivec2(1, 0), 0).r,
    texelFetch(shadowAtlas, corner + ivec2(0, 1), 0).r, texelFetch(shadowAtlas, corner + 1, 0).r));
  return mix(mix(lit.x, lit.y, f.x), mix(lit.z, lit.w, f.x), f.y);
#else
  // Direct3D has no explicit level for shadow samplers, and only zero gradients become its level-zero lookup.
  return textureGrad(shadowAtlas, vec3(texel * atlasTexel, depth), vec2(0.0), vec2(0.0));
#endif
}
