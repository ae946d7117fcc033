// Each direction stands for a patch of sky, and so for a penumbra that widens with the distance to what casts. Blurring by that width
// turns the directions' separate shadows into one. The result also holds the surface's depth and normal, for light.glsl to match.
#include "recorded.glsl"

const int TAPS = 16;
const float WIDEST = 24.0;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  uint bits = texelFetch(sceneNormals, pixel, 0).r;
  fragment = uvec2(0u);
  if (bits == 0u) return;
  vec3 point = pointAt(pixel);
  vec3 normal = normalOf(bits);
  uvec2 mean = texelFetch(source, pixel, 0).xy;
  float radius = min(penumbraOf(mean) * terms.y, WIDEST);
  float tolerance = 1.0 / (pixelAt(point) * (0.5 + 0.15 * radius));
  // The disc lies on the surface, so on the screen it is narrower along the normal's direction.
  vec3 toEye = eyeForward.w > 0.5 ? -eyeForward.xyz : -normalize(point);
  vec2 tilt = vec2(dot(normal, normalize(eyeRight.xyz)), dot(normal, normalize(eyeUp.xyz)));
  tilt *= inversesqrt(dot(tilt, tilt) + 1e-9);
  float squash = 1.0 - max(abs(dot(normal, toEye)), 0.15);
  float turn = 2.0 * PI * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
  vec2 spoke = vec2(cos(turn), sin(turn));
  vec4 sum = sharesOf(mean);
  float total = 1.0;
  for (int i = 0; i < TAPS; i += 2) {
    spoke = mat2(-0.3624, 0.932, -0.932, -0.3624) * spoke;
    ivec2 offset = ivec2(round((spoke - tilt * (squash * dot(spoke, tilt))) * (radius * sqrt((float(i) + 1.0) / float(TAPS)))));
    // Taps count in opposite pairs or not at all, so that a slope keeps its level up to an edge, and leaves no halo there.
    vec4 pair = vec4(0.0);
    float weight = 1.0;
    for (int side = -1; side < 2; side += 2) {
      ivec2 other = clamp(pixel + side * offset, ivec2(0), textureSize(source, 0) - 1);
      uint otherBits = texelFetch(sceneNormals, other, 0).r;
      uvec2 otherMean = texelFetch(source, other, 0).xy;
      weight *= saturate(1.5 - abs(dot(pointAt(other) - point, normal)) * tolerance) * saturate(dot(normalOf(otherBits), normal) * 12.0 - 10.8);
      // Nor is a sharp shadow spread by a soft one beside it.
      weight *= float(otherBits & 1u) * saturate(2.0 * penumbraOf(otherMean) * terms.y / (radius + 1e-3));
      pair += sharesOf(otherMean);
    }
    sum += pair * weight;
    total += 2.0 * weight;
  }
  uvec4 roots = uvec4(sqrt(sum / total) * 255.0 + 0.5);
  uint depth = floatBitsToUint(max(dot(point, eyeForward.xyz) - skyMore.w, 1e-30)) + 1024u >> 11;
  fragment = uvec2(roots.r << 24 | roots.g << 16 | roots.b << 8 | roots.a, depth << 12 | bits >> 26 << 6 | bits >> 15 & 63u);
}
