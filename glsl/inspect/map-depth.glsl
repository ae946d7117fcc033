// Reads a map for display. The light may be out of sight, and so have no row in the table: all comes as uniforms.
#include "../lib/frame.glsl"
#include "../lights/light-data.glsl"
#include "../lights/atlas-lookup.glsl"
#include "../lights/cube-lookup.glsl"

// In the atlas: the tile's corner, its size, and near / far in perspective or 1 otherwise.
uniform vec4 tile;
const float EMPTY = 2.0;

// From 0 at the near plane to 1 at the far, in proportion to distance. `place` runs from -1 to 1 across the view.
float storedDepth(mat3 face, vec2 place) {
#ifdef IN_CUBE
  float stored = cubeTap(cube0, face * vec3(clamp(place, -0.9999, 0.9999), 1.0));
  return stored >= 1.0 ? EMPTY : stored;
#else
  float stored = texelFetch(shadowAtlas, ivec2(tile.xy + clamp((place + 1.0) * 0.5 * tile.z, 0.0, tile.z - 1.0)), 0).r;
  return stored >= 1.0 ? EMPTY : stored * tile.w / (1.0 - stored + stored * tile.w);
#endif
}
