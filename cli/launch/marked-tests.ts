/** Finds `@Explore` in class files, so that it is known before the VM starts whether to search. */
import { EXPLORE_ANNOTATION } from '../../vm/search/tests/test-census.js';
import { classesIn, type ClassFile, isFolder } from './class-files.js';

export function isMarked({ bytes }: ClassFile): boolean {
  return bytes.includes(EXPLORE_ANNOTATION);
}

/** Jars are left out: they are libraries, and unpacking them all would take seconds. */
export function hasMarksInFolders(
  classPath: readonly string[],
  wanted: (name: string) => boolean = () => true,
): boolean {
  return classPath.filter(isFolder).some((folder) => classesIn(folder, wanted).some(isMarked));
}
