export const TONE_MAPPINGS = ['none', 'aces', 'reinhard', 'neutral', 'agx', 'cineon'] as const;
export type ToneMapping = (typeof TONE_MAPPINGS)[number];
