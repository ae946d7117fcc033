// Twin: Grid.direction in grid.ts.
vec2 panoramaUv(vec3 direction) {
  return vec2(atan(direction.z, direction.x + 1e-20) / (2.0 * PI) + 0.5, atan(length(direction.xz), direction.y) / PI);
}
