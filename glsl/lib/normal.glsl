#ifdef NORMALS
in vec4 smoothNormal;
#endif
#ifdef TANGENTS
in vec4 smoothTangent;
#endif

// The triangle's own normal, on the side that is seen.
vec3 faceNormal() {
  return safeNormalize(cross(safeNormalize(dFdx(position)), safeNormalize(dFdy(position))));
}

// The normal to shade with, on the side that is seen.
vec3 shadingNormal() {
  float side = gl_FrontFacing ? 1.0 : -1.0;
#ifdef NORMALS
  vec3 n = safeNormalize(smoothNormal.xyz);
#else
  vec3 n = faceNormal() * side;
#endif
#ifdef NORMAL_MAP
  vec2 uv = mapUv(NORMAL_MAP);
  vec3 bump = (readMap(NORMAL_MAP).xyz * 2.0 - 1.0) * vec3(material[MATERIAL_STRENGTHS].xx, 1.0);
#ifdef TANGENTS
  vec3 t = safeNormalize(smoothTangent.xyz);
  vec3 b = cross(n, t) * smoothTangent.w;
#else
  // The directions in which u rises and v falls, since a normal map's green points up the picture.
  vec2 uvX = dFdx(uv);
  vec2 uvY = dFdy(uv);
  float handedness = sign(uvX.x * uvY.y - uvX.y * uvY.x);
  vec3 t = (dFdx(position) * uvY.y - dFdy(position) * uvX.y) * handedness;
  vec3 b = (dFdx(position) * uvY.x - dFdy(position) * uvX.x) * handedness;
  t = safeNormalize(t - n * dot(n, t));
  b = safeNormalize(b - n * dot(n, b));
#endif
  n = safeNormalize(mat3(t, b, n) * bump);
#endif
  return n * side;
}
