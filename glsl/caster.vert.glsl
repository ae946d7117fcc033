#include "lib/vertex-inputs.glsl"

uniform mat4 clipFromLight;

void main() {
  passSurface();
  gl_Position = clipFromLight * vec4(position, 1.0);
}
