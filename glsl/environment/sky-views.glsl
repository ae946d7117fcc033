// The views of the sky's maps. Twins: SkyMaps.upload in maps.ts, and writeViews in views.ts.
layout(std140) uniform Sky {
  vec4 skyTerms;  // how many directions; a texel's width, where a tile's is 2; a pixel's size, where the picture's is 1
  vec4 skyDepths;  // each level's depth for a unit of distance; w: the height of a ground that needs no bias
  vec4 skyMore;  // how many levels; w: the least depth that the camera sees
  vec4 skyCubes[3];  // each level's middle and half-width
  // For each direction: towards the light, with its angular radius in w; its colour; right and up, with how far towards
  // the light the second and third levels' middles lie in their w; then each level's scale and shift from those axes to the tile.
  vec4 skyViews[SKY_DIRECTIONS * SKY_VIEW];
};

// From this alpha, a blended surface is recorded as if it were opaque.
const float HIDES_ALL = 0.98;

// Takes a point relative to the first level's middle.
vec3 alongView(int at, vec3 point) {
  return vec3(dot(point, skyViews[at + 2].xyz), dot(point, skyViews[at + 3].xyz), dot(point, skyViews[at].xyz));
}

// From -1 to 1 across the tile, and depth from 0 to 1.
vec3 inSkyTile(int at, int level, vec3 along) {
  vec4 fit = skyViews[at + 4 + level];
  float middle = level > 0 ? skyViews[at + 1 + level].w : 0.0;
  return vec3(along.xy * fit.xy + fit.zw, 0.5 - (along.z - middle) * skyDepths[level]);
}

vec2 inLayer(int view, vec2 place) {
  return (vec2(view & SKY_TILES - 1, uint(view) / uint(SKY_TILES)) + 0.5 + 0.5 * place) / float(SKY_TILES);
}

// The ground is in no map that it faces, if nothing is under it.
bool isOpenGround(vec3 point, vec3 normal) {
  return normal.y > 0.999 && abs(point.y - skyDepths.w) <= 1e-5 * length(point);
}
