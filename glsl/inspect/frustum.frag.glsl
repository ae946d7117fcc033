#include "palette.glsl"

uniform int view;
in float aside;
out vec4 fragment;

void main() {
  fragment = vec4(viewColor(view), 1.0) * (0.9 - 0.9 * smoothstep(0.3, 1.0, abs(aside)));
}
