import { type NativeClass, nothingToDo } from '../../../native.js';

/** There is no class data archive. */
export const cds: NativeClass = {
  className: 'jdk/internal/misc/CDS',
  methods: {
    isDumpingClassList0: () => false,
    isDumpingArchive0: () => false,
    isSharingEnabled0: () => false,
    /** A bit for each of the three questions above, and some more. */
    getCDSConfigStatus: () => 0,
    initializeFromArchive: nothingToDo,
    /** 0 means that none is being written. */
    getRandomSeedForDumping: () => 0n,
  },
};
