// A surface that is nothing but its shadows.
// From -1 to 1 across its box, and 0 along any axis on which that is flat.
in vec3 placeInRim;

vec4 surfaceLight() {
  vec3 through = shade(vec4(1.0));
  through = min((through + 1e-9) / (openLight + 1e-9), 1.0);
#if defined(TRANSPARENT) || defined(TO_CANVAS)
  // A page is darkened as it is displayed, not as light.
  through = pow(through, vec3(1.0 / 2.2));
#endif
  through = mix(through, unshadowed, material[MATERIAL_FINISH].y);
#ifdef TRANSPARENT
  // Tone mapping will dim what colours the shadow, and the page is taken to be pale.
  vec3 behind = mix(vec3(0.7), underlay.rgb, underlay.a);
#else
  vec3 behind = backgroundColor.rgb;
#endif
  vec3 toRim = smoothstep(0.0, max(material[MATERIAL_FINISH].x, 1e-6), 1.0 - abs(placeInRim));
  vec4 clip = clipFromLocal * vec4(position, 1.0);
  float frameFade = material[MATERIAL_FINISH].z;
  if (frameFade > 0.0) toRim.xy *= smoothstep(0.0, frameFade, 1.0 - abs(clip.xy / clip.w));
  float dark = 1.0 - minOf(through);
  // Where the light is coloured, so is the shadow: what one alpha cannot say goes into its colour.
  vec3 hue = (through - minOf(through)) / max(dark, 1e-6);
#if defined(TRANSPARENT) || defined(TO_CANVAS)
  hue = pow(hue, vec3(2.2));
#endif
  return vec4(mix(tint.rgb * exposure, behind, hue), dark * tint.a * toRim.x * toRim.y * toRim.z * (1.0 - fogShare()));
}
