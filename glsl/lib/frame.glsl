// Positions everywhere are relative to the camera. Twin: FrameUniforms in frame-uniforms.ts.
// Only vec4s, since some Metal drivers repack any other block on the CPU at each update.
layout(std140) uniform Frame {
  mat4 clipFromLocal;
  vec4 eyeForward;  // w: 1 if orthographic
  vec4 eyeRight;    // scaled to the view's edge; w: near
  vec4 eyeUp;       // likewise; w: far
  vec4 skyColor;
  vec4 groundColor;
  vec4 backgroundColor;  // exposed
  vec4 frameTerms;
  vec4 cubeData[12];  // the first CUBE_COLUMNS of each cube's row in the light table
};
#define binScale skyColor.w
#define sunCount groundColor.w
#define exposure backgroundColor.w
#define atlasTexel frameTerms.xy
#define haze frameTerms.z
#define lampCount frameTerms.w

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
