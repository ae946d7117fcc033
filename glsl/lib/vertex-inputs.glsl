layout(location = AT_POSITIONS) in vec4 vertexPosition;
layout(location = AT_UVS) in vec2 vertexUv;
layout(location = AT_UVS2) in vec2 vertexUv2;
layout(location = AT_COLORS) in vec4 vertexColor;
// The rows of the transform, with the view's origin taken out of the translation.
layout(location = AT_INSTANCE) in mat3x4 instanceRows;
layout(location = AT_INSTANCE_COLOR) in vec4 instanceColor;

out vec3 position;
#if defined(MASK) || defined(GLOW_HOLES) || !defined(CASTER)
out vec4 tint;
#endif
#ifdef ANY_MAP
out vec4 uvSets;
#endif

void passSurface() {
  position = vertexPosition * instanceRows;
#if defined(VERTEX_COLORS)
  tint = instanceColor * vertexColor;
#elif defined(MASK) || defined(GLOW_HOLES) || !defined(CASTER)
  tint = instanceColor;
#endif
#ifdef ANY_MAP
  uvSets = vec4(vertexUv, vertexUv2);
#endif
}
