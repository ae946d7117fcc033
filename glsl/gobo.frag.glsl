// Copies a picture of any size into its layer of the gobo array, defocused by a disc as a lens would.
uniform sampler2D source;
uniform float blurRadius;
in vec2 screenUv;
out vec4 fragment;

const int TAPS = 48;

void main() {
  int taps = blurRadius > 0.0 ? TAPS : 1;
  // Each tap reads a mip level as coarse as the gaps between the taps.
  float footprint = max(dFdx(screenUv.x), blurRadius * 0.4);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < taps; i++) {
    float angle = float(i) * 2.3999632;
    vec2 uv = screenUv + vec2(cos(angle), sin(angle)) * blurRadius * sqrt((float(i) + 0.5) / float(TAPS));
    vec4 texel = textureGrad(source, uv, vec2(footprint, 0.0), vec2(0.0, footprint));
    sum += texel.rgb * texel.a;
  }
  fragment = vec4(sum / float(taps), 1.0);
}
