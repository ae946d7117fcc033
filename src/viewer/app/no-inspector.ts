import type { Light, Renderer, Vec3 } from 'shadecast';

type Verdict = 'lit' | 'off' | 'out-of-range' | 'outside-cone' | 'masked-by-gobo' | 'facing-away' | 'shadowed';
type Finding = { light: Light; verdict: Verdict; visibility: number; receiverDepth?: number; mapDepth?: number };

/** Holds the place of `shadecast/inspect`, which does not exist yet. It shows nothing. */
export class Inspector {
  constructor(_renderer: Renderer) {}
  probe(_x: number, _y: number): { position: Vec3; lights: Finding[] } | null {
    return null;
  }
  redrawnViews(): { light: Light; index: number; how: 'whole' | 'patch' }[] {
    return [];
  }
  dispose(): void {}
}
