// What a surface lets through, and where it lies in its tile's range of distances.
#include "lib/material.glsl"

in vec3 position;
// A sun's way, or 0, 0, 0, 1 for a lamp; then where the range starts, and 1 over its length.
uniform vec4 depthTerms[2];
out vec4 fragment;

void main() {
  vec3 through = lightThrough();
  float away = dot(vec4(position, length(position)), depthTerms[0]);
  fragment = vec4(through, (away - depthTerms[1].x) * depthTerms[1].y);
  // What is wholly clear must not count as the nearest glass.
  if (dot(through, vec3(1.0)) > 2.997) discard;
}
