// After Lottes's FXAA: find the edge through a pixel, walk to its ends, and blend across it by how near an end is.
uniform mediump sampler2D source;
out vec4 fragment;

float lumaAt(vec2 uv) {
  // As if over more than white, so that an edge against a transparent background is found whatever its colour.
  return dot(textureLod(source, uv, 0.0), vec4(0.299, 0.587, 0.114, -1.25)) + 1.25;
}

void main() {
  vec2 texel = 1.0 / vec2(textureSize(source, 0));
  vec2 uv = gl_FragCoord.xy * texel;
  vec3 apart = vec3(texel, 0.0);
  float here = lumaAt(uv);
  vec4 around = vec4(lumaAt(uv - apart.xz), lumaAt(uv + apart.xz), lumaAt(uv - apart.zy), lumaAt(uv + apart.zy));
  vec4 contrast = abs(around - here);
  float strongest = max(max(contrast.x, contrast.y), max(contrast.z, contrast.w));
  if (strongest > max(0.04, 0.063 * here)) {
    vec2 diagonal = vec2(texel.x, -texel.y);
    vec4 corners = vec4(lumaAt(uv - texel), lumaAt(uv + diagonal), lumaAt(uv - diagonal), lumaAt(uv + texel));
    vec3 bendY = abs(vec3(corners.x + corners.z, around.z + around.w, corners.y + corners.w) - 2.0 * vec3(around.x, here, around.y));
    vec3 bendX = abs(vec3(corners.x + corners.y, around.x + around.y, corners.z + corners.w) - 2.0 * vec3(around.z, here, around.w));
    bool level = dot(bendY - bendX, vec3(1.0, 2.0, 1.0)) >= 0.0;
    vec2 sides = level ? around.zw : around.xy;
    bool low = abs(sides.x - here) > abs(sides.y - here);
    vec2 across = (level ? apart.zy : apart.xz) * (low ? -1.0 : 1.0);
    vec2 along = level ? apart.xz : apart.zy;
    float onEdge = 0.5 * (here + (low ? sides.x : sides.y));
    float tolerance = 0.5 * abs(here - onEdge);
    vec2 reach = vec2(0.0);
    vec2 change = vec2(0.0);
    float stride = 1.0;
    do {
      reach += stride * step(abs(change), vec2(tolerance));
      change = vec2(lumaAt(uv + 0.5 * across - along * reach.x), lumaAt(uv + 0.5 * across + along * reach.y)) - onEdge;
      stride *= 1.4;
    } while (stride < 6.0 && min(abs(change.x), abs(change.y)) <= tolerance);
    bool towardsEnd = ((reach.x < reach.y ? change.x : change.y) < 0.0) != (here < onEdge);
    float lone = min(abs(dot(around, vec4(0.25)) - here) / strongest, 1.0);
    uv += across * max(towardsEnd ? 0.5 - min(reach.x, reach.y) / (reach.x + reach.y) : 0.0, 0.5 * lone * lone);
  }
  fragment = textureLod(source, uv, 0.0);
}
