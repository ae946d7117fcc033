// One level of the sky's maps, a tile for each direction: near is light, far is dark.
#include "palette.glsl"

uniform highp sampler2DArray skyShadows;
uniform int level;
// In pixels.
uniform float cellSize;
in vec2 screenUv;
out vec4 fragment;

void main() {
  float depth = texelFetch(skyShadows, ivec3(screenUv * vec2(textureSize(skyShadows, 0)), level), 0).r;
  vec3 color = depth == 1.0 ? UNREACHED * 0.3 : vec3(mix(0.98, 0.22, smoothstep(0.15, 0.85, depth)));
  vec2 toEdge = min(screenUv, 1.0 - screenUv) * cellSize;
  fragment = vec4(min(toEdge.x, toEdge.y) < 1.5 ? viewColor(level) : color, 1.0);
}
