/** What a context can do, and the formats chosen to suit. */
export interface Capabilities {
  readonly maxTextureSize: number;
  readonly maxCubeSize: number;
  /** The largest side of anything drawn into. */
  readonly maxTargetSize: number;
  /** R32F, or RGBA8 holding 24 bits; a half float's 11 bits are too few for a distance. */
  readonly cubeFormat: number;
  /** RGBA16F, or SRGB8_ALPHA8 holding compressed light. */
  readonly hdrFormat: number;
  /** For `hdrFormat`; 0 if it cannot be multisampled. */
  readonly samples: number;
  readonly maxAnisotropy: number;
  /** Whether the CPU does the drawing. */
  readonly software: boolean;
  readonly parallelCompile: boolean;
}

/** Firefox tells it outright, and warns if asked the other way. */
function driverName(gl: WebGL2RenderingContext): string {
  const name: string = gl.getParameter(gl.RENDERER) ?? '';
  const info = name.startsWith('WebKit') && gl.getExtension('WEBGL_debug_renderer_info');
  return info ? gl.getParameter(info.UNMASKED_RENDERER_WEBGL) : name;
}

export function readCapabilities(gl: WebGL2RenderingContext): Capabilities {
  const float = gl.getExtension('EXT_color_buffer_float');
  const hdrFormat = float || gl.getExtension('EXT_color_buffer_half_float') ? gl.RGBA16F : gl.SRGB8_ALPHA8;
  const anisotropic = gl.getExtension('EXT_texture_filter_anisotropic');
  const sampleCounts: Int32Array | null = gl.getInternalformatParameter(gl.RENDERBUFFER, hdrFormat, gl.SAMPLES);
  const maxTextureSize: number = gl.getParameter(gl.MAX_TEXTURE_SIZE);
  const maxViewport: Iterable<number> = gl.getParameter(gl.MAX_VIEWPORT_DIMS) ?? [];
  const maxTargetSize = Math.min(maxTextureSize, gl.getParameter(gl.MAX_RENDERBUFFER_SIZE), ...maxViewport);
  return {
    maxTextureSize,
    maxTargetSize,
    maxCubeSize: Math.min(gl.getParameter(gl.MAX_CUBE_MAP_TEXTURE_SIZE), maxTargetSize),
    cubeFormat: float ? gl.R32F : gl.RGBA8,
    hdrFormat,
    samples: sampleCounts?.find((count) => count > 1 && count <= 4) ?? 0,
    maxAnisotropy: anisotropic ? gl.getParameter(anisotropic.MAX_TEXTURE_MAX_ANISOTROPY_EXT) : 1,
    software: /llvmpipe|softpipe|swiftshader|software|basic render/i.test(driverName(gl)),
    parallelCompile: !!gl.getExtension('KHR_parallel_shader_compile'),
  };
}
