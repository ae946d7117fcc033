#ifndef OCTAHEDRON
#define OCTAHEDRON
// All directions on one square, from -1 to 1: +Z in the middle, and -Z at the corners.
vec2 foldOctahedron(vec3 direction) {
  vec2 place = direction.xy / max(abs(direction.x) + abs(direction.y) + abs(direction.z), 1e-30);
  return direction.z >= 0.0 ? place : (1.0 - abs(place.yx)) * (step(0.0, place) * 2.0 - 1.0);
}

vec3 unfoldOctahedron(vec2 place) {
  float z = 1.0 - abs(place.x) - abs(place.y);
  return normalize(vec3(place - max(-z, 0.0) * (step(0.0, place) * 2.0 - 1.0), z));
}
#endif
