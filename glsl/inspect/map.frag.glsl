// One view of a shadow map, as the light sees it: near is light, far is dark.
#include "map-depth.glsl"
#include "palette.glsl"

uniform int view;
uniform bool used;
// For a cube: the right, up and forward of this cell of the cross, and the scale and offset of the face's crop.
uniform mat3 looking;
uniform vec4 crop;
uniform bool showRedraws;
uniform vec4 redrawn;
// In pixels.
uniform float cellSize;
in vec2 across;
flat in vec2 depthRange;
out vec4 fragment;

void main() {
  mat3 face = cubeFace(looking[2]);
#ifdef FACES
  vec2 place = (looking * vec3(across, 1.0) * face).xy * crop.xy + crop.zw;
#else
  vec2 place = across;
#endif
  vec2 reach = fwidth(place) * max(cellSize / 180.0, 1.0);
  float depth = storedDepth(face, place);
  float span = max(depthRange.y - depthRange.x, 1e-6);
  float share = saturate((depth - depthRange.x) / span);
  // Most of what a lamp sees is near it, so most of the greys go there.
  if (tile.w < 1.0) share = sqrt(share);
  vec3 color = depth == EMPTY ? UNREACHED * 0.3 : vec3(mix(0.98, 0.22, share));
  // A dark line beside each step in depth picks small casters out from the ground behind them.
  float bend = 4.0 * depth;
  for (int side = 0; side < 4; side++) {
    vec2 offset = (side < 2 ? vec2(reach.x, 0.0) : vec2(0.0, reach.y)) * float(side % 2 * 2 - 1);
    bend -= min(storedDepth(face, place + offset), depth + span);
  }
  color *= 1.0 - 0.5 * smoothstep(0.008, 0.05, bend / span);
  if (showRedraws) color = mix(color, redrawColor(redrawn, place * 0.5 + 0.5), 0.4);
  // Stripes mark the directions that have no map.
  if (!used || max(abs(place.x), abs(place.y)) > 1.0) color = vec3(0.07 + 0.05 * step(0.5, fract((across.x + across.y) * 6.0)));
  if (max(abs(across.x), abs(across.y)) > 1.0 - max(2.5 / cellSize, 0.012)) color = viewColor(view);
  fragment = vec4(color, 1.0);
}
