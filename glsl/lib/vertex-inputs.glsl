layout(location = AT_POSITIONS) in vec4 vertexPosition;
layout(location = AT_UVS) in vec2 vertexUv;
layout(location = AT_UVS2) in vec2 vertexUv2;
layout(location = AT_COLORS) in vec4 vertexColor;
#ifdef NORMALS
layout(location = AT_NORMALS) in vec3 vertexNormal;
#else
const vec3 vertexNormal = vec3(0.0);
#endif
#ifdef TANGENTS
layout(location = AT_TANGENTS) in vec4 vertexTangent;
#else
const vec4 vertexTangent = vec4(0.0);
#endif
// The rows of the transform, with the view's origin taken out of the translation.
layout(location = AT_INSTANCE) in mat3x4 instanceRows;
layout(location = AT_INSTANCE_COLOR) in vec4 instanceColor;

out vec3 position;
#if defined(MASK) || defined(GLOW_HOLES) || defined(TINT) || !defined(CASTER)
out vec4 tint;
#endif
#ifdef ANY_MAP
out vec4 uvSets;
#endif
#ifdef GLASS
out float thicknessScale;
#endif

// Position, normal, tangent and colour.
mat4 vertex;
#if defined(SKINNED) || defined(MORPHED)
#include "pose.glsl"
#endif

// Returns the rows of the vertex's transform.
mat3x4 passSurface() {
  vertex = mat4(vertexPosition, vertexNormal, 0.0, vertexTangent, vec4(1.0));
#ifdef VERTEX_COLORS
  vertex[3] = vertexColor;
#endif
#if defined(SKINNED) || defined(MORPHED)
  mat3x4 rows = posedRows();
#else
  mat3x4 rows = instanceRows;
#endif
  position = vertex[0] * rows;
#if defined(VERTEX_COLORS)
  tint = instanceColor * vertex[3];
#elif defined(MASK) || defined(GLOW_HOLES) || defined(TINT) || !defined(CASTER)
  tint = instanceColor;
#endif
#ifdef ANY_MAP
  uvSets = vec4(vertexUv, vertexUv2);
#endif
#if defined(GLASS) && defined(NORMALS)
  thicknessScale = length(vertex[1].xyz * mat3(rows)) / max(length(vertex[1].xyz), 1e-9);
#elif defined(GLASS)
  thicknessScale = pow(abs(determinant(mat3(rows))), 1.0 / 3.0);
#endif
  return rows;
}
