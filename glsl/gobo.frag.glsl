// Copies a picture of any size into its layer of the gobo array, defocused by a disc as a lens would.
uniform sampler2D source;
// The layer's width and height in those of the picture; the blur's radius; the number of taps.
uniform vec4 terms;
in vec2 screenUv;
out vec4 fragment;

void main() {
  // Each tap reads a mip level as coarse as the gaps between the taps.
  vec2 footprint = max(dFdx(screenUv.x), terms.z * 0.4) * terms.xy;
  vec3 sum = vec3(0.0);
  for (float i = 0.5; i < terms.w; i++) {
    float angle = i * 2.3999632;
    vec2 place = (screenUv - 0.5 + vec2(cos(angle), sin(angle)) * terms.z * sqrt(i / terms.w)) * terms.xy;
    vec4 texel = textureGrad(source, place + 0.5, vec2(footprint.x, 0.0), vec2(0.0, footprint.y));
    // Only the sides that fall short of the layer's have black beyond them.
    vec2 inside = max(clamp((0.5 - abs(place)) / footprint + 0.5, 0.0, 1.0), step(terms.xy, vec2(1.0)));
    sum += texel.rgb * (texel.a * inside.x * inside.y);
  }
  fragment = vec4(sum / terms.w, 1.0);
}
