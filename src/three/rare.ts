// What few scenes need, and what needs the code for environments. Twin: `Mirroring.rare`, which hands it out once it has arrived.
export { displace } from './displacement.js';
export { withFewerPictures } from './packing.js';
export { readPanorama } from './read-panorama.js';
