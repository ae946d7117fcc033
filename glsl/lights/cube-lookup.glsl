// Sampler arrays take only constant indices, so each cube has a name, and is handed to whatever reads it.
uniform highp samplerCube cube0, cube1, cube2, cube3;

// Distance / far. Twin: caster.frag.glsl.
float cubeTap(highp samplerCube cube, vec3 direction) {
#ifdef BYTE_CUBES
  return dot(floor(textureLod(cube, direction, 0.0).rgb * 255.0 + 0.5), vec3(65536.0, 256.0, 1.0)) / 16777215.0;
#else
  return textureLod(cube, direction, 0.0).r;
#endif
}

// The scale and offset of the face that a direction falls on. Twin: writeCubeFace in table-views.ts.
vec4 faceCrop(int row, vec3 direction) {
  return lightData(row, LIGHT_VIEWS + faceIndex(direction) * LAMP_VIEW);
}

// Where on its face a direction lies, from -1 to 1. A face may be cropped to the casters, so this is not the
// place that the hardware would choose, and the taps are aimed afresh with face * vec3(place, 1).
vec2 placeOnFace(vec4 crop, mat3 face, vec3 direction) {
  vec3 local = direction * face;
  return local.xy / max(local.z, 1e-20) * crop.xy + crop.zw;
}

// `map` is the light's LIGHT_MAP.
bool onFace(vec4 map, vec2 place) {
  return max(abs(place.x), abs(place.y)) <= map.w;
}

// The depth to compare with the cube's, less the automatic bias.
float cubeReceiverDepth(vec4 map, float toLamp) {
  return toLamp * map.y - map.z;
}
