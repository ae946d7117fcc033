import type * as THREE from 'three';
import { Geometries } from './geometries.js';
import type { AnyMaterial } from './material-options.js';
import { MaterialMirror } from './materials.js';
import { Cache, Mirroring } from './mirroring.js';
import { Textures } from './textures.js';

/** The mirrors of what objects share, in all the scenes of one renderer. */
export class Resources extends Mirroring {
  readonly geometries = new Geometries(this);
  readonly textures = new Textures(this);
  readonly materials = new Cache<MaterialMirror | undefined>();
  /** The first `envMap` met in this frame. */
  envMap: THREE.Texture | null = null;

  material(source: AnyMaterial, { attributes }: THREE.BufferGeometry): MaterialMirror {
    const variant = source.isPointsMaterial ? !attributes.uv : !!(attributes.tangent && (source.normalMap || source.clearcoatNormalMap));
    const mirror = (this.materials.of(source)[+variant] ??= new MaterialMirror(source, variant));
    mirror.update(this, this.textures);
    if (source.envMap && source.isMeshStandardMaterial) this.envMap ??= source.envMap;
    return mirror;
  }
}
