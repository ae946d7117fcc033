// Made by .ci/decoders-plugin.ts. Each has an Emscripten factory, and its WebAssembly as a data URI.

declare module 'virtual:draco' {
  export const wasm: string;
  export default function create(options: { wasmBinary: Uint8Array }): Promise<object>;
}

declare module 'virtual:basis' {
  export const wasm: string;
  export default function create(options: { wasmBinary: Uint8Array }): Promise<{ initializeBasis(): void; KTX2File: unknown }>;
}
