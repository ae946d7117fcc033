#include "lib/frame.glsl"
#include "lib/vertex-inputs.glsl"

#ifdef NORMALS
// And how far along it the vertex lies, for describeReceiver.
out vec4 smoothNormal;
#endif
#ifdef TANGENTS
out vec4 smoothTangent;
#endif
#if defined(GRID) || defined(CHECKER)
out vec2 patternPosition;
#endif
#ifdef CATCHER
uniform vec3 rim[2];
out vec3 placeInRim;
#endif

#ifdef POINTS
// Its width, and 1 if that is in the world.
uniform vec2 pointSize;
#endif

void main() {
  mat3 rows = mat3(passSurface());
  gl_Position = clipFromLocal * vec4(position, 1.0);
#ifdef POINTS
  float pixelsPerUnit = 0.5 * viewHeight * length((vec4(0.0, 1.0, 0.0, 0.0) * clipFromLocal).xyz) / gl_Position.w;
  gl_PointSize = pointSize.x * (pointSize.y > 0.5 ? pixelsPerUnit : 1.0);
#endif
#ifdef NORMALS
  // Cofactors carry normals through any scale with no inverse; a mirror turns them round, which the sign undoes.
  mat3 cofactors = mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  float mirror = dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  vec3 normal = safeNormalize(vertex[1].xyz * cofactors) * mirror;
  smoothNormal = vec4(normal, dot(position, normal));
#ifdef TANGENTS
  smoothTangent = vec4(safeNormalize(vertex[2].xyz * rows), vertex[2].w * mirror);
#endif
#endif
#if defined(GRID) || defined(CHECKER)
  patternPosition = vertexPosition.xz;
#endif
#ifdef CATCHER
  vec3 size = rim[1] - rim[0];
  // Its thinnest axis is the one that it faces along.
  placeInRim = (2.0 * vertexPosition.xyz - rim[0] - rim[1]) / max(size, 1e-30) * vec3(greaterThan(size, vec3(minOf(size))));
#endif
}
