export type ErrorCode =
  | 'INVALID_VALUE'
  | 'INVALID_GEOMETRY'
  | 'NODE_CYCLE'
  | 'NO_WEBGL2'
  | 'DISPOSED'
  | 'NO_FRAME'
  | 'SHADER_FAILED'
  | 'OUT_OF_MEMORY'
  | `ENVIRONMENT_${string}`
  | `GLTF_${string}`
  | `IES_${string}`
  | `SETUP_${string}`
  | `THREE_${string}`;

/** Every error the library throws. `code` is stable; the message names the cause and the cure. */
export class ShadecastError extends Error {
  override readonly name: string = 'ShadecastError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
