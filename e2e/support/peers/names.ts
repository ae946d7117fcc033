export const TITLES = {
  shadecast: 'Shadecast', three: 'three.js', babylon: 'Babylon.js', playcanvas: 'PlayCanvas', unshadowed: 'three.js, no shadows',
};

export type EngineName = keyof typeof TITLES;
export type PeerName = Exclude<EngineName, 'shadecast'>;

/** The peers that the variable PEERS names, or else these. */
export function chosenPeers(...usual: PeerName[]) {
  const names = process.env.PEERS?.split(',').filter(Boolean) ?? usual;
  const unknown = names.find((name) => !usual.includes(name as PeerName));
  if (unknown) throw new Error(`PEERS may name ${usual.join(', ')}, but names "${unknown}".`);
  return names as PeerName[];
}
