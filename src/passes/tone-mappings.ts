export const TONE_MAPPINGS = ['none', 'aces', 'reinhard', 'neutral'] as const;
export type ToneMapping = (typeof TONE_MAPPINGS)[number];
