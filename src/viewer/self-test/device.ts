const EXTENSIONS = [
  'EXT_color_buffer_float', 'EXT_color_buffer_half_float', 'OES_texture_float_linear', 'KHR_parallel_shader_compile',
  'WEBGL_compressed_texture_astc', 'WEBGL_compressed_texture_etc', 'WEBGL_compressed_texture_s3tc', 'EXT_texture_compression_bptc',
];
const LIMITS = ['MAX_TEXTURE_SIZE', 'MAX_TEXTURE_IMAGE_UNITS', 'MAX_UNIFORM_BLOCK_SIZE', 'MAX_SAMPLES'] as const;

/** The lines of a report that say what it was run on. */
export function describeDevice(gl: WebGL2RenderingContext | null): string[] {
  const lines = [
    `Browser: ${navigator.userAgent}`,
    `Screen: ${screen.width} × ${screen.height} at ${devicePixelRatio}, with ${navigator.maxTouchPoints} touch points`,
  ];
  if (!gl) return [...lines, 'WebGL2: not available'];
  const info = gl.getExtension('WEBGL_debug_renderer_info');
  const supported = gl.getSupportedExtensions() ?? [];
  return [
    ...lines,
    `GPU: ${gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)}`,
    ...LIMITS.map((name) => `${name}: ${gl.getParameter(gl[name])}`),
    ...EXTENSIONS.map((name) => `${name}: ${supported.includes(name) ? 'yes' : 'no'}`),
  ];
}
