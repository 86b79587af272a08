// What the package exports of this folder.
export { missionAverages, type MissionAverageOptions, type MissionAverages } from './averages/mission-averages.js';
export { eventTree, type EventTreeOptions, type Fork } from './event-tree/build.js';
export { drawEventTree, type EventTreeDrawingOptions } from './event-tree/draw.js';
export type { EventTree, EventTreeBranch } from './event-tree/model.js';
export { sequenceProbabilities, sequenceTree, type SequenceProbability } from './event-tree/sequences.js';
export { readGalileo, type GalileoFile, type GalileoModel, type GalileoOptions } from './galileo/read.js';
export { writeGalileo } from './galileo/write.js';
export type { IncludeReader } from './open-psa/include.js';
export { readOpenPsa, type OpenPsaFile, type OpenPsaModel, type OpenPsaOptions } from './open-psa/read.js';
export { writeOpenPsa } from './open-psa/write.js';
