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
  vec4 underlay;  // linear, and not exposed; w: 0 if it is the page
  vec4 fogColor;  // exposed
  vec4 fogTerms;  // near, 1 / (far - near), density, 1 if smooth
  vec4 environmentTerms;  // the cosine and sine of its rotation, and what its texels are multiplied by
  vec4 ambientUp;  // of any length; w: 1 if ambient light is reflected
  vec4 cubeData[12];  // the first CUBE_COLUMNS of each cube's row in the light table
};
#define binScale skyColor.w
#define sunCount groundColor.w
#define exposure backgroundColor.w
#define atlasTexel frameTerms.xy
#define viewHeight fogColor.w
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

// What the eye sees at a place on the screen, from -1 to 1, and a depth.
vec3 viewPoint(vec2 screen, float depth) {
  // A shifted view has its axis off the middle.
  screen -= (mat3(clipFromLocal) * eyeForward.xyz).xy;
  return (eyeRight.xyz * screen.x + eyeUp.xyz * screen.y) * (eyeForward.w > 0.5 ? 1.0 : depth) + eyeForward.xyz * depth;
}

float minOf(vec3 v) {
  return min(v.x, min(v.y, v.z));
}

float maxOf(vec3 v) {
  return max(v.x, max(v.y, v.z));
}
