// What the shadow lookups need to know of a surface, besides its place and normals.
// A pixel's mean and least width on it.
float pixelWidth;
float footprint;
// How far the curve that a smooth mesh stands for lies above the facet, in the world and in texels.
vec2 bulge;
uniform bool receivesShadow;
vec3 lightTint = vec3(1.0);

void describeReceiver() {
  vec2 pixel = vec2(length(dFdx(position)), length(dFdy(position)));
  footprint = min(pixel.x, pixel.y);
  pixelWidth = max(sqrt(pixel.x * pixel.y), 1e-20);
  bulge = vec2(0.0);
#ifdef NORMALS
  // The mean height of the corners' tangent planes above this point, as in Phong tessellation (Boubekeur and Alexa 2008).
  // It is 0 on a flat face, but for rounding, and below 0 in a hollow.
  float height = (smoothNormal.w - dot(position, smoothNormal.xyz)) * (gl_FrontFacing ? 1.0 : -1.0) - 1e-6 * maxOf(abs(position));
  // Normals smoothed across a box's corners stand for no curve.
  if (height > 0.0) bulge = vec2(height, 0.25) * saturate(10.0 * abs(dot(smoothNormal.xyz, planeNormal)) - 7.0);
#endif
}
