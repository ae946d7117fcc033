// Sampler arrays take only constant indices, so each cube has a name, and this runs a statement on the one in a slot.
uniform highp samplerCube cube0, cube1, cube2, cube3, cube4, cube5, cube6, cube7;
#define ON_CUBE(n, cube, call) if (CUBES > n && (CUBES == 1 || slot == n)) result = call(cube);
#define ON_CUBES_LOW(call) ON_CUBE(0, cube0, call) ON_CUBE(1, cube1, call) ON_CUBE(2, cube2, call) ON_CUBE(3, cube3, call)
#define ON_CUBES(call) ON_CUBES_LOW(call) ON_CUBE(4, cube4, call) ON_CUBE(5, cube5, call) ON_CUBE(6, cube6, call) ON_CUBE(7, cube7, call)

// Distance / far. Twin: caster.frag.glsl.
float cubeTap(highp samplerCube cube, vec3 direction) {
#ifdef BYTE_CUBES
  return dot(floor(textureLod(cube, direction, 0.0).rgb * 255.0 + 0.5), vec3(65536.0, 256.0, 1.0)) / 16777215.0;
#else
  return textureLod(cube, direction, 0.0).r;
#endif
}

float cubeDepth(int slot, vec3 direction) {
  float result = 1.0;
#define TAP(cube) cubeTap(cube, direction)
  ON_CUBES(TAP)
  return result;
}

// The face that a direction falls on: its right, up and forward axes. Twin: FACE_AXES in fit-lamp.ts.
mat3 cubeFace(vec3 direction) {
  vec3 size = abs(direction);
  float onX = step(max(size.y, size.z), size.x);
  float onY = step(size.z, size.y) * (1.0 - onX);
  vec3 axis = vec3(onX, onY, 1.0 - onX - onY);
  vec3 forward = axis * (step(0.0, direction) * 2.0 - 1.0);
  return mat3(axis.y + forward.z, 0.0, -forward.x, 0.0, axis.y - 1.0, forward.y, forward);
}

int faceIndex(mat3 face) {
  return int(dot(abs(face[2]), vec3(0.5, 2.5, 4.5)) - dot(face[2], vec3(0.5)) + 0.5);
}

vec4 faceCrop(int row, mat3 face) {
  return lightData(row, LIGHT_VIEWS + faceIndex(face));
}

// Where on its face a direction lies, from -1 to 1. A face may be cropped to the casters, so this is not the
// place that the hardware would choose, and the taps are aimed afresh with face * vec3(place, 1).
vec2 placeOnFace(int row, mat3 face, vec3 direction) {
  vec4 crop = faceCrop(row, face);
  vec3 local = direction * face;
  return local.xy / max(local.z, 1e-20) * crop.xy + crop.zw;
}

// The depth to compare with the cube's, less the automatic bias. `map` is the light's LIGHT_MAP.
float cubeReceiverDepth(vec4 map, float toLamp) {
  return toLamp * map.x - map.y;
}
