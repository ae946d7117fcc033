// One face of one level of the environment's cube: the light in a GGX lobe, seen head-on (Karis 2013).
#include "../lib/frame.glsl"
#include "panorama.glsl"

uniform highp sampler2D source;
// The face, the roughness squared, the number of samples, and the face's width.
uniform vec4 terms;
in vec2 screenUv;
out vec4 fragment;

void main() {
  vec2 at = screenUv * 2.0 - 1.0;
  int face = int(terms.x);
  float side = face % 2 == 0 ? 1.0 : -1.0;
  vec3 normal = normalize(face < 2 ? vec3(side, -at.y, -side * at.x) : face < 4 ? vec3(at.x, side, side * at.y) : vec3(side * at.x, -at.y, side));
  vec3 right = normalize(cross(normal, vec3(1e-4, 1.0, 0.0)));
  mat3 frame = mat3(right, cross(normal, right), normal);
  float texelsPerRadian = float(textureSize(source, 0).y) / PI;
  float squared = max(terms.y * terms.y, 1e-9);
  vec4 sum = vec4(0.0);
  for (float i = 0.5; i < terms.z; i++) {
    // Only the halfway vectors that reflect above the horizon are drawn.
    float share = i / terms.z / (1.0 + squared);
    float cosSquared = (1.0 - share) / (1.0 + (squared - 1.0) * share);
    float facing = 2.0 * cosSquared - 1.0;
    vec3 toLight = frame * vec3(sqrt(saturate(1.0 - facing * facing)) * vec2(cos(i * 2.399963), sin(i * 2.399963)), facing);
    float gap = (1.0 + (squared - 1.0) * cosSquared) * sqrt(4.0 * PI / (squared * (1.0 + squared) * terms.z));
    float level = log2(max(gap * step(1.5, terms.z), 1.0 / terms.w) * texelsPerRadian);
    sum += vec4(textureLod(source, panoramaUv(toLight), level).rgb, 1.0) * facing;
  }
  vec3 light = min(sum.rgb / sum.a, 6e4);
#ifdef BYTE_HDR
  // The root of the light, up to 16, with a shared factor in alpha. Twin: environmentAt in light.glsl.
  light = sqrt(light) / 16.0;
  float factor = ceil(clamp(maxOf(light), 1e-3, 1.0) * 255.0) / 255.0;
  fragment = vec4(light / factor, factor);
#else
  fragment = vec4(light, 1.0);
#endif
}
