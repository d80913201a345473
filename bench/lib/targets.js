/**
 * Judges our figures against a peer's, from the same run. Time is wall time; CPU time is shown beside it.
 * @typedef {{ wall: number, cpu: number, memory: number }} Figures
 * @typedef {(ours: Figures, peer: Figures) => { wanted: string, seen: string, met: boolean }} Target
 */

const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** @returns {Target} */
export const timesFaster = (least) => (ours, peer) => ({
  wanted: least === 1 ? "no slower" : `${least}× faster`,
  seen: `${times(peer.wall / ours.wall)} faster (CPU ${times(peer.cpu / ours.cpu)})`,
  met: peer.wall / ours.wall >= least,
});

/** @returns {Target} */
export const timeAtMost = (most) => (ours, peer) => ({
  wanted: `≤ ${most}× the time`,
  seen: `${times(ours.wall / peer.wall)} the time (CPU ${times(ours.cpu / peer.cpu)})`,
  met: ours.wall / peer.wall <= most,
});

/** @returns {Target} */
export const memoryAtMost = (most) => (ours, peer) => ({
  wanted: most === 1 ? "no more memory" : `≤ ${most}× the memory`,
  seen: `${times(ours.memory / peer.memory)} the memory`,
  met: ours.memory / peer.memory <= most,
});

/** @returns {Target} */
export const withinSeconds = (most) => (ours, peer) => ({
  wanted: `≤ ${most} s more`,
  seen: `${(ours.wall - peer.wall).toFixed(2)} s more (CPU ${(ours.cpu - peer.cpu).toFixed(2)} s)`,
  met: ours.wall - peer.wall <= most,
});

/** The peer only shows how fast the machine was. @returns {Target} */
export const underSeconds = (most) => (ours, peer) => ({
  wanted: `under ${most} s in all`,
  seen: timeAtMost(Infinity)(ours, peer).seen,
  met: ours.wall < most,
});
