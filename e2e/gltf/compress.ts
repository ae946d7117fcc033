import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { KHRDracoMeshCompression, KHRTextureBasisu } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { pack } from 'gltfpack';
import { createIo, type Fixture } from './fixtures.js';

const require = createRequire(import.meta.url);

export async function withDraco({ document }: Fixture) {
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  return createIo().registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() }).writeBinary(document);
}

export async function withGltfpack(fixture: Fixture, ...flags: string[]) {
  const files: Record<string, Uint8Array> = { 'in.glb': await fixture.glb() };
  await pack(['-i', 'in.glb', '-o', 'out.glb', ...flags], {
    read: (path: string) => files[path],
    write: (path: string, bytes: Uint8Array) => void (files[path] = bytes.slice()),
  });
  return files['out.glb'] as Uint8Array<ArrayBuffer>;
}

export interface Ktx2Options {
  mipmaps?: boolean;
  linear?: boolean;
  /** UASTC at its lowest quality. */
  quick?: boolean;
  /** Marks a UASTC picture as holding X in its colour and Y in its alpha. */
  twoChannels?: boolean;
}

async function startBasis() {
  const folder = join(dirname(require.resolve('@loaders.gl/textures')), 'libs');
  const glue = readFileSync(join(folder, 'basis_encoder.js'), 'utf8');
  const create = new Function('require', '__dirname', `${glue}; return BASIS;`)(require, folder);
  const basis = await create({ wasmBinary: readFileSync(join(folder, 'basis_encoder.wasm')), print() {} });
  basis.initializeBasis();
  return basis;
}
let started: ReturnType<typeof startBasis> | undefined;

/** Replaces each PNG by KTX2. gltfpack's npm build cannot, so this uses the Basis encoder that loaders.gl ships. */
export async function useKtx2({ document }: Fixture, codec: 'etc1s' | 'uastc', options: Ktx2Options = {}) {
  const { mipmaps = true, linear, quick, twoChannels } = options;
  const basis = await (started ??= startBasis());
  document.createExtension(KHRTextureBasisu).setRequired(true);
  for (const texture of document.getRoot().listTextures()) {
    const encoder = new basis.BasisEncoder();
    encoder.setSliceSourceImage(0, texture.getImage(), 0, 0, true);
    encoder.setCreateKTX2File(true);
    encoder.setUASTC(codec === 'uastc');
    encoder.setKTX2UASTCSupercompression(true);
    encoder.setQualityLevel(255);
    if (quick) encoder.setPackUASTCFlags(0);
    encoder.setPerceptual(!linear);
    encoder.setKTX2AndBasisSRGBTransferFunc(!linear);
    encoder.setMipSRGB(!linear);
    encoder.setMipWrapping(false);
    encoder.setMipGen(mipmaps);
    const [width, height] = texture.getSize()!;
    const output = new Uint8Array(2 * width * height + 2 ** 16);
    const bytes = output.slice(0, encoder.encode(output));
    if (twoChannels) bytes[new DataView(bytes.buffer).getUint32(48, true) + 31] = 5;
    texture.setImage(bytes).setMimeType('image/ktx2').setURI('');
    encoder.delete();
  }
}
