// Positions everywhere are relative to the camera. Twin: FrameUniforms in frame-uniforms.ts.
layout(std140) uniform Frame {
  mat4 clipFromLocal;
  vec4 eyeForward;  // w: 1 if orthographic
  vec4 eyeRight;    // scaled to the view's edge; w: near
  vec4 eyeUp;       // likewise; w: far
  vec3 skyColor;
  float binScale;
  vec3 groundColor;
  float sunCount;
  vec3 backgroundColor;  // exposed
  float exposure;
  vec2 atlasTexel;
  float haze;
  vec4 fewCubes[12];  // see fewCubeData
};

const float PI = 3.14159265;

// Zero stays zero, where normalize gives NaN.
vec3 safeNormalize(vec3 v) {
  return v * inversesqrt(max(dot(v, v), 1e-36));
}

float saturate(float x) {
  return clamp(x, 0.0, 1.0);
}

float maxOf(vec3 v) {
  return max(v.x, max(v.y, v.z));
}
