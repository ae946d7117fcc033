// The API of release 0.1.0, written by `npm run record-release`.

export declare namespace shadecast {
    export type { Bounds };
    export { boxGeometry };
    export type { Camera };
    export { checkerFloor };
    export type { Color };
    export { cylinderGeometry };
    export type { Degradation };
    export { DirectionalLight };
    export type { ErrorCode };
    export { Geometry };
    export type { GeometryData };
    export { gridFloor };
    export type { ImageSource };
    export type { Light };
    export type { Material };
    export { Mesh };
    export { OrthographicCamera };
    export { PbrMaterial };
    export { PerspectiveCamera };
    export { PhongMaterial };
    export { planeGeometry };
    export { PointLight };
    export { qualityPresets };
    export type { Quat };
    export { Renderer };
    export type { RendererOptions };
    export type { RendererStats };
    export { Scene };
    export { SceneNode };
    export { ShadecastError };
    export type { ShadowBias };
    export type { ShadowFilter };
    export { sphereGeometry };
    export { SpotLight };
    export { Texture };
    export type { ToneMapping };
    export { torusGeometry };
    export { UnlitMaterial };
    export type { Vec2 };
    export type { Vec3 };
}

export declare namespace shadecast_gltf {
    export type { Animation };
    export type { GltfModel };
    export type { GltfOptions };
    export type { GltfProgress };
    export type { GltfSource };
    export type { GltfWarning };
    export { loadGltf };
}

export declare namespace shadecast_inspect {
    export { Inspector };
    export type { InspectorView };
    export type { LightFinding };
    export type { ProbeResult };
    export type { RedrawnView };
    export type { Verdict };
}

export declare namespace shadecast_setup {
    export { loadSetup };
    export type { LoadSetupOptions };
    export { saveSetup };
    export type { SaveSetupOptions };
    export type { Setup };
}

type Ambient = Color | {
    readonly sky: Color;
    readonly ground: Color;
};

declare class Animation {
    readonly name: string;
    readonly duration: number;
    get time(): number;
    set time(seconds: number);
    get playing(): boolean;
    set playing(value: boolean);
    get loop(): boolean;
    set loop(value: boolean);
    get speed(): number;
    set speed(value: number);
    play(): void;
    pause(): void;
    seek(seconds: number): void;
    update(deltaSeconds: number): void;
}

declare abstract class BaseMaterial extends Tracked {
    name: string;
    color: Color;
    colorMap: Texture | null;
    opacity: number;
    alphaMode: 'opaque' | 'mask' | 'blend';
    alphaCutoff: number;
    doubleSided: boolean;
    pattern: Pattern | null;
}

interface Bounds {
    readonly min: Vec3;
    readonly max: Vec3;
}

declare function boxGeometry(width?: number, height?: number, depth?: number): Geometry;

type Camera = PerspectiveCamera | OrthographicCamera;

declare function checkerFloor(options?: CheckerFloorOptions): Mesh;

interface CheckerFloorOptions {
    size?: number;
    cellSize?: number;
    colors?: readonly [
        Color,
        Color
    ];
}

type Color = Vec3;

declare function cylinderGeometry(radius?: number, height?: number, topRadius?: number, segments?: number): Geometry;

interface Degradation {
    readonly code: DegradationCode;
    readonly message: string;
}

type DegradationCode = 'SHADOW_SIZE_LIMIT' | 'SHADOW_MEMORY' | 'SHADOW_CAPACITY' | 'LIGHT_CAPACITY' | 'POINT_SHADOW_FORMAT' | 'HDR_FORMAT' | 'ANTIALIAS_FALLBACK' | 'TEXTURE_SIZE_LIMIT' | 'TEXTURE_UNREADABLE' | 'CANVAS_SIZE_LIMIT' | 'ALLOCATION_FAILED' | 'RESOLUTION_GOVERNED';

declare class DirectionalLight extends LightNode {
    readonly type = "directional";
    angularDiameter: number;
    constructor(options?: DirectionalLightOptions);
}

type DirectionalLightOptions = LightOptions & Partial<Pick<DirectionalLight, 'angularDiameter'>>;

type ErrorCode = 'INVALID_VALUE' | 'INVALID_GEOMETRY' | 'NODE_CYCLE' | 'NO_WEBGL2' | 'DISPOSED' | 'SHADER_FAILED' | 'OUT_OF_MEMORY' | `GLTF_${string}` | `SETUP_${string}`;

type Falloff = 'inverse-square' | Vec3;

declare class Geometry extends Tracked {
    constructor(data: GeometryData);
    get data(): GeometryData;
    set(data: Partial<GeometryData>): this;
}

interface GeometryData {
    readonly positions: ArrayLike<number>;
    readonly normals?: ArrayLike<number> | null;
    readonly tangents?: ArrayLike<number> | null;
    readonly uvs?: ArrayLike<number> | null;
    readonly uvs2?: ArrayLike<number> | null;
    readonly colors?: ArrayLike<number> | null;
    readonly joints?: ArrayLike<number> | null;
    readonly weights?: ArrayLike<number> | null;
    readonly indices?: ArrayLike<number> | null;
    readonly morphTargets?: readonly MorphTarget[];
    readonly mode?: 'triangles' | 'lines' | 'points';
}

interface GltfModel {
    readonly root: SceneNode;
    readonly lights: Light[];
    readonly cameras: Camera[];
    readonly animations: Animation[];
    readonly warnings: GltfWarning[];
    dispose(): void;
}

interface GltfOptions {
    signal?: AbortSignal;
    onProgress?: (progress: GltfProgress) => void;
    scene?: number | string;
}

interface GltfProgress {
    readonly loaded: number;
    readonly total: number;
}

type GltfSource = string | URL | Blob | readonly File[] | FileList | DataTransfer | ArrayBuffer | Uint8Array;

interface GltfWarning {
    readonly code: 'GLTF_IGNORED_EXTENSION' | 'GLTF_MISSING_TEXTURE' | 'GLTF_REPAIRED' | 'GLTF_IGNORED' | 'GLTF_SEVERAL_MODELS';
    readonly message: string;
}

declare function gridFloor(options?: GridFloorOptions): Mesh;

interface GridFloorOptions {
    cellSize?: number;
    lineWidth?: number;
    color?: Color;
    lineColor?: Color;
    fadeDistance?: number;
}

type ImageSource = ImageBitmap | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas | HTMLVideoElement | Pixels;

declare class Inspector extends Tracked {
    view: InspectorView;
    light: Light | null;
    showMap: boolean;
    showFrusta: boolean;
    constructor(renderer: Renderer);
    probe(x: number, y: number): ProbeResult | null;
    redrawnViews(): RedrawnView[];
    dispose(): void;
}

type InspectorView = 'lit' | 'shadows' | 'cascades' | 'texel-density' | 'redraws';

declare abstract class Lamp extends LightNode {
    range: number;
    falloff: Falloff;
    radius: number;
    beam: number;
}

type Light = DirectionalLight | SpotLight | PointLight;

interface LightFinding {
    readonly light: Light;
    readonly verdict: Verdict;
    readonly visibility: number;
    readonly receiverDepth?: number;
    readonly mapDepth?: number;
}

declare abstract class LightNode extends SceneNode {
    color: Color;
    intensity: number;
    castShadow: boolean;
    protected constructor(owner: string, mapSize: number, options: LightOptions);
    get shadow(): ShadowSettings;
    set shadow(options: ShadowOptions);
}

type LightOptions = NodeOptions & Partial<Pick<LightNode, 'color' | 'intensity' | 'castShadow'>> & {
    shadow?: ShadowOptions;
};

declare abstract class LitMaterial extends BaseMaterial {
    emissive: Color;
    emissiveMap: Texture | null;
    normalMap: Texture | null;
    normalScale: number;
    occlusionMap: Texture | null;
    occlusionStrength: number;
}

type LitOptions = UnlitMaterialOptions & Options<LitMaterial, 'emissive' | 'emissiveMap' | 'normalMap' | 'normalScale' | 'occlusionMap' | 'occlusionStrength'>;

declare function loadGltf(source: GltfSource, options?: GltfOptions): Promise<GltfModel>;

declare function loadSetup(source: SetupSource, { signal, ...targets }?: LoadSetupOptions): Promise<Setup>;

interface LoadSetupOptions {
    scene?: Scene;
    camera?: Camera;
    renderer?: Renderer;
    signal?: AbortSignal;
}

interface ManualBias {
    readonly constant?: number;
    readonly slope?: number;
    readonly polygonOffset?: Vec2;
}

type Material = PbrMaterial | PhongMaterial | UnlitMaterial;

declare class Mesh extends SceneNode {
    geometry: Geometry;
    material: Material;
    castShadow: boolean;
    receiveShadow: boolean;
    skin: Skin | null;
    morphWeights: readonly number[];
    constructor(geometry: Geometry, material?: Material, options?: MeshOptions);
}

type MeshOptions = NodeOptions & Partial<Pick<Mesh, 'castShadow' | 'receiveShadow' | 'skin' | 'morphWeights'>>;

interface MorphTarget {
    readonly positions?: ArrayLike<number>;
    readonly normals?: ArrayLike<number>;
    readonly tangents?: ArrayLike<number>;
}

declare const NAMES: readonly [
    "mapSize",
    "bias",
    "near",
    "far",
    "cascades",
    "splits",
    "distance",
    "extent"
];

interface NodeOptions {
    name?: string;
    position?: ArrayLike<number>;
    rotation?: ArrayLike<number>;
    scale?: ArrayLike<number>;
    visible?: boolean;
}

type Options<T, K extends keyof T> = Partial<Pick<T, K>>;

declare class OrthographicCamera extends SceneNode {
    readonly type = "orthographic";
    height: number;
    near: number;
    far: number;
    constructor(options?: OrthographicCameraOptions);
}

type OrthographicCameraOptions = NodeOptions & Partial<Pick<OrthographicCamera, 'height' | 'near' | 'far'>>;

interface Pattern {
    readonly type: 'grid' | 'checker';
    readonly color: Color;
    readonly cellSize: number;
    readonly lineWidth?: number;
    readonly fadeDistance?: number;
}

declare class PbrMaterial extends LitMaterial {
    readonly type = "pbr";
    metallic: number;
    roughness: number;
    metallicRoughnessMap: Texture | null;
    constructor(options?: PbrMaterialOptions);
}

type PbrMaterialOptions = LitOptions & Options<PbrMaterial, 'metallic' | 'roughness' | 'metallicRoughnessMap'>;

declare class PerspectiveCamera extends SceneNode {
    readonly type = "perspective";
    fov: number;
    near: number;
    far: number;
    constructor(options?: PerspectiveCameraOptions);
}

type PerspectiveCameraOptions = NodeOptions & Partial<Pick<PerspectiveCamera, 'fov' | 'near' | 'far'>>;

declare class PhongMaterial extends LitMaterial {
    readonly type = "phong";
    ambient: Color;
    specular: Color;
    shininess: number;
    constructor(options?: PhongMaterialOptions);
}

type PhongMaterialOptions = LitOptions & Options<PhongMaterial, 'ambient' | 'specular' | 'shininess'>;

interface Pixels {
    readonly width: number;
    readonly height: number;
    readonly data: ArrayLike<number>;
}

declare function planeGeometry(width?: number, depth?: number): Geometry;

declare class PointLight extends Lamp {
    readonly type = "point";
    constructor(options?: PointLightOptions);
}

type PointLightOptions = LightOptions & Partial<Pick<Lamp, 'range' | 'falloff' | 'radius' | 'beam'>>;

interface ProbeResult {
    readonly position: Vec3;
    readonly lights: LightFinding[];
}

declare const qualityPresets: Readonly<Record<'low' | 'phone' | 'desktop' | 'high', Readonly<RendererOptions>>>;

type Quat = readonly [
    number,
    number,
    number,
    number
];

interface RedrawnView {
    readonly light: Light;
    readonly index: number;
    readonly how: 'whole' | 'patch';
}

declare class Renderer extends RendererSettings {
    readonly canvas: HTMLCanvasElement | OffscreenCanvas;
    constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options?: RendererOptions);
    get stats(): RendererStats;
    prepare(scene: Scene, camera: Camera): Promise<void>;
    render(scene: Scene, camera: Camera): void;
    dispose(): void;
}

type RendererOptions = Partial<Omit<RendererSettings, keyof Tracked>>;

declare abstract class RendererSettings extends Tracked {
    toneMapping: ToneMapping;
    exposure: number;
    bloom: boolean;
    bloomStrength: number;
    bloomThreshold: number;
    antialias: boolean | 'fxaa';
    pixelRatio: number | 'auto';
    maxPixelRatio: number;
    targetFrameRate: number | null;
    shadowFilter: ShadowFilter;
    shadowCullFace: 'none' | 'front' | 'back';
    shadowMemory: number | 'auto';
    frustumCulling: boolean;
}

interface RendererStats {
    readonly draws: number;
    readonly triangles: number;
    readonly shadowViewsDrawn: number;
    readonly shadowViewsReused: number;
    readonly shadowDraws: number;
    readonly shadowTriangles: number;
    readonly lights: number;
    readonly unshadowedLights: readonly Light[];
    readonly gpuBytes: number;
    readonly shadowBytes: number;
    readonly degradations: readonly Degradation[];
    readonly contextLost: boolean;
}

declare function saveSetup({ scene, camera, renderer, lights, extras }: SaveSetupOptions): Promise<string>;

interface SaveSetupOptions {
    scene?: Scene;
    camera?: Camera;
    renderer?: Renderer;
    lights?: readonly Light[];
    extras?: unknown;
}

declare class Scene extends SceneNode {
    ambient: Ambient;
    background: Color;
    haze: number;
    constructor(options?: SceneOptions);
}

declare class SceneNode extends Tracked {
    name: string;
    constructor(options?: NodeOptions);
    get position(): Vec3;
    set position(value: ArrayLike<number>);
    get rotation(): Quat;
    set rotation(value: ArrayLike<number>);
    get scale(): Vec3;
    set scale(value: ArrayLike<number>);
    get visible(): boolean;
    set visible(value: boolean);
    get parent(): SceneNode | null;
    get children(): readonly SceneNode[];
    get worldMatrix(): ArrayLike<number>;
    add(...nodes: SceneNode[]): this;
    remove(...nodes: SceneNode[]): this;
    find(name: string): SceneNode | undefined;
    traverse(visit: (node: SceneNode) => void): void;
    lookAt(target: ArrayLike<number>, up?: ArrayLike<number>): this;
    computeBounds(): Bounds | null;
}

type SceneOptions = Partial<Pick<Scene, 'name' | 'ambient' | 'background' | 'haze'>>;

interface Setup {
    lights: Light[];
    camera: Camera | null;
    options: RendererOptions;
    extras: unknown;
}

type SetupSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | object;

declare class ShadecastError extends Error {
    readonly name: string;
    readonly code: ErrorCode;
    constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}

type ShadowBias = 'auto' | 'off' | ManualBias;

type ShadowFilter = 'off' | '2x2' | '3x3' | '5x5';

type ShadowOptions = Partial<Pick<ShadowSettings, (typeof NAMES)[number]>>;

declare class ShadowSettings extends Tracked {
    mapSize: number;
    bias: ShadowBias;
    near: number | 'auto';
    far: number | 'auto';
    cascades: number;
    splits: readonly number[] | 'auto';
    distance: number | 'auto';
    extent: number | 'auto';
}

interface Skin {
    readonly joints: readonly SceneNode[];
    readonly inverseBindMatrices: ArrayLike<number>;
}

declare function sphereGeometry(radius?: number, segments?: number): Geometry;

declare class SpotLight extends Lamp {
    readonly type = "spot";
    innerAngle: number;
    outerAngle: number;
    gobo: ImageSource | null;
    goboRotation: number;
    goboBlur: number;
    constructor(options?: SpotLightOptions);
}

type SpotLightOptions = PointLightOptions & Partial<Pick<SpotLight, 'innerAngle' | 'outerAngle' | 'gobo' | 'goboRotation' | 'goboBlur'>>;

declare class Texture extends Tracked {
    source: ImageSource;
    wrapU: TextureWrap;
    wrapV: TextureWrap;
    filter: 'linear' | 'nearest';
    mipmaps: boolean;
    uvSet: 0 | 1;
    offset: Vec2;
    rotation: number;
    scale: Vec2;
    constructor(source: ImageSource, options?: TextureOptions);
}

type TextureOptions = Partial<Pick<Texture, 'wrapU' | 'wrapV' | 'filter' | 'mipmaps' | 'uvSet' | 'offset' | 'rotation' | 'scale'>>;

type TextureWrap = 'repeat' | 'clamp' | 'mirror';

declare const TONE_MAPPINGS: readonly [
    "none",
    "aces",
    "reinhard",
    "neutral"
];

type ToneMapping = (typeof TONE_MAPPINGS)[number];

declare function torusGeometry(radius?: number, tubeRadius?: number, segments?: number): Geometry;

declare abstract class Tracked {
}

declare class UnlitMaterial extends BaseMaterial {
    readonly type = "unlit";
    constructor(options?: UnlitMaterialOptions);
}

type UnlitMaterialOptions = Options<BaseMaterial, 'name' | 'color' | 'colorMap' | 'opacity' | 'alphaMode' | 'alphaCutoff' | 'doubleSided' | 'pattern'>;

type Vec2 = readonly [
    number,
    number
];

type Vec3 = readonly [
    number,
    number,
    number
];

type Verdict = 'off' | 'out-of-range' | 'outside-cone' | 'masked-by-gobo' | 'facing-away' | 'shadowed' | 'lit';

export {};
