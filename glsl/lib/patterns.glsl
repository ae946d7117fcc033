in vec2 patternPosition;

// The share of a pixel that stripes cover, from the integral of a pulse train across its width.
vec2 stripes(vec2 at, float duty) {
  vec2 width = max(fwidth(at), 1e-5);
  vec2 from = fract(at) - 0.5 * width;
  vec2 to = from + width;
  return ((floor(to) - floor(from)) * duty + min(fract(to), duty) - min(fract(from), duty)) / width;
}

float patternCover() {
  vec4 shape = material[MATERIAL_PATTERN_SHAPE];
#ifdef GRID
  vec2 lines = stripes(patternPosition * shape.x + 0.5 * shape.y, min(shape.y, 1.0));
  return saturate(lines.x + lines.y - lines.x * lines.y);
#else
  vec2 bands = stripes(patternPosition * shape.x * 0.5, 0.5);
  return saturate(bands.x + bands.y - 2.0 * bands.x * bands.y);
#endif
}

float patternFade() {
  return smoothstep(0.25, 1.0, length(patternPosition) * material[MATERIAL_PATTERN_SHAPE].z);
}
