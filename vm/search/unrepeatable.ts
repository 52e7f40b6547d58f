/** Thrown through the VM by a schedule that would do what a checkpoint cannot undo. The message is a clause. */
export class Unrepeatable extends Error {}

/** Thrown before a schedule changes a file that other jobs see too. */
export class FilesAreShared extends Unrepeatable {}
