import { type NativeClass, nothingToDo } from '../../../native.js';

/** There is no class data archive. */
export const cds: NativeClass = {
  className: 'jdk/internal/misc/CDS',
  methods: {
    isDumpingClassList0: () => false,
    isDumpingArchive0: () => false,
    isSharingEnabled0: () => false,
    initializeFromArchive: nothingToDo,
    /** 0 means that none is being written. */
    getRandomSeedForDumping: () => 0n,
  },
};
