// Averages away the 4 × 4 pattern of starting points along one axis, without crossing edges in depth.
#include "lib/frame.glsl"
#include "lib/scene-depth.glsl"

uniform highp sampler2D source;
uniform ivec2 axis;
out vec4 fragment;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = depthAt(hazeSource(pixel));
  vec4 sum = vec4(0.0);
  for (int i = -2; i <= 2; i++) {
    // Beyond the border, the pixel four along has the same starting point.
    ivec2 size = textureSize(source, 0);
    ivec2 other = pixel + axis * i;
    other = clamp(other + 4 * (ivec2(lessThan(other, ivec2(0))) - ivec2(greaterThanEqual(other, size))), ivec2(0), size - 1);
    // The two ends share a starting point, so each counts half.
    float weight = sameSurface(depth, depthAt(hazeSource(other))) * (abs(i) == 2 ? 0.5 : 1.0);
    sum += vec4(texelFetch(source, other, 0).rgb, 1.0) * weight;
  }
  fragment = sum / sum.a;
}
