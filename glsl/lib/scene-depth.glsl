uniform highp sampler2D sceneDepth;
// How many of the scene's pixels a haze pixel spans on each axis.
uniform int hazeStep;

// Depth along the view, in world units.
float depthAt(ivec2 pixel) {
  float stored = texelFetch(sceneDepth, min(pixel, textureSize(sceneDepth, 0) - 1), 0).r;
  float near = eyeRight.w;
  float far = eyeUp.w;
  return eyeForward.w > 0.5 ? mix(near, far, stored) : near / (1.0 - stored + stored * near / far);
}

// The scene's pixel that stands for a haze pixel.
ivec2 hazeSource(ivec2 hazePixel) {
  return hazePixel * hazeStep + hazeStep / 2;
}

// Near 1 for depths on one surface, and near 0 across an edge, which is what keeps beams from haloing.
float sameSurface(float depth, float other) {
  float difference = (depth - other) / (0.03 * (min(abs(depth), abs(other)) + abs(eyeRight.w)) + 1e-20);
  return 1.0 / (1.0 + min(difference * difference, 1e8));
}
