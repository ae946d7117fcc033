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

// The mesh's own normal, on its front side.
vec3 meshNormal() {
#ifdef NORMALS
  return safeNormalize(smoothNormal.xyz);
#else
  return faceNormal() * (gl_FrontFacing ? 1.0 : -1.0);
#endif
}

#if defined(NORMAL_MAP) || defined(CLEARCOAT_NORMAL_MAP)
vec3 mappedNormal(sampler2D map, const int slot, const bool encoded, float scale) {
  vec3 n = meshNormal();
  vec3 bump = (readMap(map, slot, encoded).xyz * 2.0 - 1.0) * vec3(scale, scale * material[MATERIAL_DISPLAY].z, 1.0);
#ifdef TANGENTS
  vec3 t = safeNormalize(smoothTangent.xyz);
  vec3 b = cross(n, t) * smoothTangent.w;
#else
  // The directions in which u rises and v falls, since a normal map's green points up the picture.
  vec2 uv = mapUv(map, slot, encoded);
  vec2 uvX = dFdx(uv);
  vec2 uvY = dFdy(uv);
  float handedness = sign(uvX.x * uvY.y - uvX.y * uvY.x);
  vec3 t = (dFdx(position) * uvY.y - dFdy(position) * uvX.y) * handedness;
  vec3 b = (dFdx(position) * uvY.x - dFdy(position) * uvX.x) * handedness;
  if (material[MATERIAL_REFLECTS].w > 0.5) bump.xy *= vec2(length(b), length(t)) / max(max(length(b), length(t)), 1e-30);
  t = safeNormalize(t - n * dot(n, t));
  b = safeNormalize(b - n * dot(n, b));
#endif
  return safeNormalize(mat3(t, b, n) * bump);
}
#endif

vec3 onSeenSide(vec3 normal) {
  return gl_FrontFacing ? normal : -normal;
}

#ifdef BUMP_MAP
// The heights' slope for each pixel tilts the normal (Mikkelsen 2010).
vec3 bumpedNormal(sampler2D map, const int slot, const bool encoded) {
  vec2 uv = mapUv(map, slot, encoded);
  vec2 rise = (vec2(texture(map, uv + dFdx(uv)).r, texture(map, uv + dFdy(uv)).r) - texture(map, uv).r) * material[MATERIAL_STRENGTHS].z;
  vec3 n = onSeenSide(meshNormal());
  vec3 right = safeNormalize(dFdx(position));
  vec3 acrossUp = cross(safeNormalize(dFdy(position)), n);
  float area = dot(right, acrossUp) * (gl_FrontFacing ? 1.0 : -1.0);
  return safeNormalize(abs(area) * n - sign(area) * (rise.x * acrossUp + rise.y * cross(n, right)));
}
#endif

vec3 shadingNormal() {
#ifdef NORMAL_MAP
  return onSeenSide(mappedNormal(NORMAL_MAP, material[MATERIAL_STRENGTHS].x));
#elif defined(BUMP_MAP)
  return bumpedNormal(BUMP_MAP);
#else
  return onSeenSide(meshNormal());
#endif
}
