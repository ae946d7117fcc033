// Reads blur.frag.glsl's result, which may be coarser than the picture, from those of its pixels that show this surface.
uniform highp usampler2D skyShadows;

// Which pixel of the picture this is. The inspector's probe draws it elsewhere.
#ifndef PICTURE_PIXEL
#define PICTURE_PIXEL gl_FragCoord.xy
#endif

vec4 recordedVisibility(vec3 normal) {
  vec2 size = vec2(textureSize(skyShadows, 0));
  vec2 at = PICTURE_PIXEL * skyTerms.zw * size - 0.5;
  float depth = max(dot(position, eyeForward.xyz) - skyMore.w, 1e-30);
  vec2 slope = vec2(dFdx(depth), dFdy(depth)) / (skyTerms.zw * size);
  float tolerance = 1.0 / (0.002 * depth + 0.5 * (abs(slope.x) + abs(slope.y)));
  vec4 sum = vec4(1e-30);
  float total = 1e-30;
  float match = 0.0;
  // The four nearest; and only where none of those shows it, as at a multisampled edge, the eight beside them.
  vec2 corner = vec2(0.5);
  do {
    for (int i = 0; i < 4; i++) {
      corner = vec2(-corner.y, corner.x);
      vec2 pixel = floor(at) + 0.5 + corner;
      uvec2 bits = texelFetch(skyShadows, ivec2(clamp(pixel, vec2(0.0), size - 1.0)), 0).xy;
      float gap = (uintBitsToFloat(bits.y >> 12 << 11) - depth - dot(slope, pixel - at)) * tolerance;
      float alike = max(dot(unfoldOctahedron((vec2(bits.yy >> uvec2(6u, 0u) & 63u) - 31.5) / 32.0), normal), 0.05);
      alike *= alike;
      alike *= alike * alike * float(bits.y != 0u) / (1.0 + min(gap * gap, 1e5));
      vec2 share = max(1.0 - abs(pixel - at), 0.02);
      vec4 root = vec4(bits.xxxx >> uvec4(24u, 16u, 8u, 0u) & 255u) / 255.0;
      sum += root * root * (alike * alike * share.x * share.y);
      total += alike * alike * share.x * share.y;
      match = max(match, alike);
    }
    corner = corner.x < 1.0 && corner.y < 1.0 ? vec2(1.5, 0.5) : corner.y < 1.0 ? vec2(0.5, 1.5) : vec2(0.0);
  } while (match < 0.2 && corner.x > 0.0);
  return sum / total;
}
