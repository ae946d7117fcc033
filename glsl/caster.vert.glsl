#include "lib/vertex-inputs.glsl"

uniform mat4 clipFromLight;

void main() {
  passSurface();
  gl_Position = clipFromLight * vec4(position, 1.0);
  // Clipping a vast triangle carries the rounding of its far corners to the part near the lamp, so each is pushed back by its own.
  gl_Position.z += abs(gl_Position.z) * exp2(-21.0);
}
