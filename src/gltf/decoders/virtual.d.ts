// Made by .ci/decoders-plugin.ts.

/** An Emscripten factory. */
declare module 'virtual:glue/*' {
  export default function create(options: object): Promise<object>;
}

/** Its WebAssembly, gzipped, in base64. */
declare module 'virtual:wasm/*' {
  const packed: string;
  export default packed;
}

/** The script that serves a codec from a worker. */
declare module 'virtual:worker/*' {
  const script: import('./worker-script.js').WorkerScript;
  export default script;
}

declare module 'virtual:draco-parser' {
  export default class DracoParser {
    constructor(draco: object);
    parseSync(bytes: ArrayBuffer, options: { extraAttributes: Record<string, number> }): import('@loaders.gl/draco').DracoMesh;
    destroy(): void;
  }
}
