#include "../lib/vertex-inputs.glsl"
#include "sky-views.glsl"

// Each instance is drawn once for each of a run of views: the first of them, how many, and the level.
uniform ivec3 views;
#ifdef CLAMPED_DEPTH
out float mapDepth;
#endif

void main() {
  passSurface();
  int view = views.x + gl_InstanceID % views.y;
  int at = view * SKY_VIEW;
  vec3 place = inSkyTile(at, views.z, alongView(at, position));
#ifdef CLAMPED_DEPTH
  mapDepth = place.z;
  place.z = 0.5;
#endif
  gl_Position = vec4(vec3(inLayer(view, place.xy), place.z) * 2.0 - 1.0, 1.0);
}
