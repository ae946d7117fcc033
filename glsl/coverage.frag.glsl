// The share of each 2 × 2 texels of a cut-out that is solid.
uniform mediump sampler2D source;
uniform float solidAlpha;
in vec2 screenUv;
out vec4 fragment;

float solidAt(float x, float y) {
  ivec2 size = textureSize(source, 0);
  return step(solidAlpha - 0.5, 255.0 * texelFetch(source, clamp(ivec2(screenUv * vec2(size) + vec2(x, y)), ivec2(0), size - 1), 0).a);
}

void main() {
  fragment = vec4(0.25 * (solidAt(-0.5, -0.5) + solidAt(0.5, -0.5) + solidAt(-0.5, 0.5) + solidAt(0.5, 0.5)));
}
