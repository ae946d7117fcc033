// Reads what surfaces.frag.glsl recorded, and the means that trace.frag.glsl keeps.
#include "../lib/frame.glsl"
#include "../lib/octahedron.glsl"
#include "../lib/scene-depth.glsl"
#include "sky-views.glsl"

uniform highp usampler2D sceneNormals;
uniform highp usampler2D source;
// The weight of this pass, and the share of a penumbra that the passes so far have left to blur.
uniform vec2 terms;
out uvec2 fragment;

vec3 pointAt(ivec2 pixel) {
  return viewPoint((vec2(pixel) + 0.5) / vec2(textureSize(sceneNormals, 0)) * 2.0 - 1.0, depthAt(pixel));
}

vec3 normalOf(uint bits) {
  return unfoldOctahedron(vec2(bits >> 21, bits >> 10 & 2047u) / 1023.0 - 1.0);
}

// The width of a pixel there.
float pixelAt(vec3 point) {
  return 2.0 * length(eyeUp.xyz) / float(textureSize(sceneNormals, 0).y) * (eyeForward.w > 0.5 ? 1.0 : dot(point, eyeForward.xyz));
}

// A mean has 13 bits for each share, and 12 for the penumbra's radius, in pixels.
const float WIDEST_PENUMBRA = 255.0;

vec4 sharesOf(uvec2 mean) {
  return vec4(mean.xxyy >> uvec4(19u, 6u, 19u, 6u) & 8191u) / 8191.0;
}

float penumbraOf(uvec2 mean) {
  return float((mean.x & 63u) << 6 | mean.y & 63u) / 16.0;
}
