// Suns, spots and further points share one depth atlas. Contact hardening needs its depths, and no texture unit is left to
// bind it twice, so those shaders read it raw and compare by hand.
#ifdef SOFT
uniform highp sampler2D shadowAtlas;
#else
uniform highp sampler2DShadow shadowAtlas;
#endif

// The view last aimed at: its rows, as table-views.ts describes them, and its corner in the atlas.
vec4 viewX, viewY, viewZ;
vec2 viewCorner;
// For a cascade: a texel's width, and the depth for each unit of distance.
vec2 cascadeScale;

// `size` is the lamp's, from LIGHT_COLOR.
int lampView(float size, vec3 fromLamp) {
#ifdef ATLAS_FACES
  return size < 0.0 ? faceIndex(fromLamp) : 0;
#else
  return 0;
#endif
}

void aimAtlas(int row, int view) {
  int column = LIGHT_VIEWS + view * LAMP_VIEW;
  uvec4 first = texelFetch(lightTable, ivec2(column, row), 0);
  viewX = uintBitsToFloat(first);
  viewY = lightData(row, column + 1);
  viewZ = lightData(row, column + 2);
  viewCorner = vec2(first.w & 0x7fffu, first.w >> 15);
}

// Texels of the tile, and 1 over the depth along the view.
vec3 lampPlace(vec3 fromLamp) {
  return vec3(dot(fromLamp, viewX.xyz), dot(fromLamp, viewY.xyz), 1.0) / max(dot(fromLamp, viewZ.xyz), 1e-20);
}

// What the atlas would hold there, less the constant bias.
float lampDepth(float inverseDepth) {
  return viewY.w - viewZ.w * inverseDepth;
}

void aimCascade(int row, int view) {
  int column = LIGHT_VIEWS + view * SUN_VIEW;
  vec4 last = lightData(row, column + 3);
  viewX = lightData(row, column);
  viewY = lightData(row, column + 1);
  viewZ = lightData(row, column + 2);
  viewCorner = last.xy;
  cascadeScale = last.zw;
}

// Texels of the tile, and depth less the constant bias.
vec3 cascadePlace(vec3 point) {
  return vec4(point, 1.0) * mat3x4(viewX, viewY, viewZ);
}

// The cascade that holds a point, and how far the point has blended into the next. Past the last, the next is no shadow.
vec2 cascadeAt(int row, float count, vec3 point) {
  vec4 ends = lightData(row, LIGHT_SPLITS);
  vec2 startAndFade = lightData(row, LIGHT_MAP).yz;
  float away = (eyeForward.w > 0.5 ? dot(point, eyeForward.xyz) : length(point)) - startAndFade.x;
  vec3 passed = step(ends.xyz, vec3(away));
  float index = min(passed.x + passed.y + passed.z, count - 1.0);
  float end = ends.x + dot(passed, ends.yzw - ends.xyz);
  float start = index == count - 1.0 ? startAndFade.y : end * (1.0 - CASCADE_BLEND);
  return vec2(index, saturate((away - start) / max(end - start, 1e-20)));
}

// The nearest place in a tile at which the filter reads nothing of its neighbours.
vec2 intoTile(vec2 texel, float size) {
  return clamp(texel, 0.5 * float(FILTER_TEXELS), size - 0.5 * float(FILTER_TEXELS));
}

bool inTile(vec2 texel, float size) {
  return texel == intoTile(texel, size);
}

// The bilinear mean of four comparisons, at a place in the tile.
float atlasTap(vec2 texel, float depth) {
  depth = min(depth, 1.0);
#ifdef SOFT
  ivec2 corner = ivec2(texel - 0.5) + ivec2(viewCorner);
  vec2 f = fract(texel - 0.5);
  vec4 lit = step(depth, vec4(
    texelFetch(shadowAtlas, corner, 0).r, texelFetch(shadowAtlas, corner + ivec2(1, 0), 0).r,
    texelFetch(shadowAtlas, corner + ivec2(0, 1), 0).r, texelFetch(shadowAtlas, corner + 1, 0).r));
  return mix(mix(lit.x, lit.y, f.x), mix(lit.z, lit.w, f.x), f.y);
#else
  // Direct3D has no explicit level for shadow samplers, and only zero gradients become its level-zero lookup.
  return textureGrad(shadowAtlas, vec3((texel + viewCorner) * atlasTexel, depth), vec2(0.0), vec2(0.0));
#endif
}
