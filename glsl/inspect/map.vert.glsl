#include "map-depth.glsl"

// Bits for the faces that were drawn; 1 for a tile of the atlas.
uniform int usedFaces;
out vec2 across;
flat out vec2 depthRange;

const int SAMPLES = 24;

void main() {
  // A map's contents may fill a sliver of its range, so the greys are stretched over what a coarse look finds in it.
  depthRange = vec2(1.0, 0.0);
  // It ends on a uniform, so that Direct3D cannot unroll it.
  for (int face = 0; usedFaces >> face != 0; face++) {
    if ((usedFaces >> face & 1) == 0) continue;
    mat3 axes = cubeFace(vec3(equal(ivec3(face / 2), ivec3(0, 1, 2))) * float(1 - face % 2 * 2));
    for (int i = 0; i < SAMPLES * SAMPLES; i++) {
      float depth = storedDepth(axes, (vec2(i % SAMPLES, i / SAMPLES) + 0.5) * (2.0 / float(SAMPLES)) - 1.0);
      if (depth != EMPTY) depthRange = vec2(min(depthRange.x, depth), max(depthRange.y, depth));
    }
  }
  across = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  gl_Position = vec4(across, 0.0, 1.0);
}
