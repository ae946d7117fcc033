// A frustum's twelve edges, each a strip of two triangles, since GL's own lines are one pixel wide.
// In the camera's clip space. Bits 0, 1 and 2 of the index mean right, top and far.
uniform vec4 corners[8];
// Half a line's width, in clip units.
uniform vec2 halfWidth;
out float aside;

// Cuts a line off at the camera's near plane.
vec4 clipped(vec4 end, vec4 other) {
  float inside = end.z + end.w;
  return inside >= 0.0 ? end : mix(end, other, inside / (inside - other.z - other.w));
}

void main() {
  int axis = gl_InstanceID / 4;
  int start = (gl_InstanceID & 1) << (axis + 1) % 3 | (gl_InstanceID >> 1 & 1) << (axis + 2) % 3;
  vec4 from = corners[start];
  vec4 to = corners[start | 1 << axis];
  vec4 a = clipped(from, to);
  vec4 b = clipped(to, from);
  vec2 along = (b.xy / b.w - a.xy / a.w) / halfWidth;
  vec4 end = gl_VertexID < 2 ? a : b;
  aside = float(gl_VertexID % 2 * 2 - 1);
  vec2 offset = vec2(-along.y, along.x) / max(length(along), 1e-9) * halfWidth * aside;
  gl_Position = max(from.z + from.w, to.z + to.w) < 0.0 ? vec4(2.0, 2.0, 2.0, 1.0) : vec4(end.xy / end.w + offset, 0.0, 1.0);
}
