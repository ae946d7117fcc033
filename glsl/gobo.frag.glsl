// Draws a lamp's picture and profile into its layer of the gobo array. A spot's picture lies flat, and is defocused by a disc
// as a lens would. Otherwise the layer holds all directions. Twin: goboAt in lamp.glsl.
#include "lib/octahedron.glsl"

uniform sampler2D source;
uniform sampler2D profile;
// FLAT_PICTURE, PANORAMA, NO_PICTURE, or from 0 to 5 the face of a cube; and 1 if there is a profile.
uniform ivec2 kind;
// The layer's width and height in those of the picture; the blur's radius; the number of taps.
uniform vec4 terms;
// Twice the tangent of a spot's half-angle, times the cosine and the sine of its gobo's turn.
uniform vec2 spread;
in vec2 screenUv;
out vec4 fragment;

vec3 masked(vec2 uv, vec2 footprint) {
  vec4 texel = textureGrad(source, uv, vec2(footprint.x, 0.0), vec2(0.0, footprint.y));
  return texel.rgb * texel.a;
}

vec3 flatPicture(float texel) {
  // Each tap reads a mip level as coarse as the gaps between the taps.
  vec2 footprint = max(texel, terms.z * 0.4) * terms.xy;
  vec3 sum = vec3(0.0);
  for (float i = 0.5; i < terms.w; i++) {
    float angle = i * 2.3999632;
    vec2 place = (screenUv - 0.5 + vec2(cos(angle), sin(angle)) * terms.z * sqrt(i / terms.w)) * terms.xy;
    // Only the sides that fall short of the layer's have black beyond them.
    vec2 inside = max(clamp((0.5 - abs(place)) / footprint + 0.5, 0.0, 1.0), step(terms.xy, vec2(1.0)));
    sum += masked(place + 0.5, footprint) * (inside.x * inside.y);
  }
  return sum / terms.w;
}

// Each face is seen from the lamp, upright; the top and bottom ones adjoin -Z. `way` is in the lamp's own space.
vec3 faceOfCube(vec3 way, float texel) {
  vec3 forward = vec3(equal(ivec3(kind.x / 2), ivec3(0, 1, 2))) * float(1 - kind.x % 2 * 2);
  vec3 up = vec3(0.0, 1.0 - abs(forward.y), forward.y);
  vec3 local = way * mat3(cross(forward, up), -up, forward);
  if (local.z < max(abs(local.x), abs(local.y)) - 1e-6) discard;
  return masked(0.5 + 0.5 * local.xy / local.z, vec2(2.0 * texel));
}

void main() {
  float texel = dFdx(screenUv.x);
  vec2 place = (screenUv - 0.5) * vec2(1.0, -1.0);
  vec3 way = kind.x == FLAT_PICTURE
    ? normalize(vec3(mat2(spread, -spread.y, spread.x) * place, -1.0))
    : unfoldOctahedron(2.0 * place) * vec3(1.0, 1.0, -1.0);
  vec3 passed = vec3(1.0);
  if (kind.x == FLAT_PICTURE) passed = flatPicture(texel);
  else if (kind.x == PANORAMA) passed = masked(vec2(atan(way.z, way.x) / 6.2831853 + 0.5, acos(way.y) / 3.1415927), vec2(0.5, 1.0) * texel);
  else if (kind.x != NO_PICTURE) passed = faceOfCube(way, texel);
  if (kind.y == 1) {
    // Its first and last rows and columns lie on the ends of their angles.
    vec2 size = vec2(textureSize(profile, 0));
    vec2 angles = vec2(fract(atan(way.y, way.x) / 6.2831853), acos(clamp(-way.z, -1.0, 1.0)) / 3.1415927);
    passed *= textureLod(profile, (angles * (size - 1.0) + 0.5) / size, 0.0).rgb;
  }
  fragment = vec4(passed, 1.0);
}
