import fs from 'node:fs';
import path from 'node:path';

/** The folder itself, then each that holds it. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** The top of the git checkout that holds the folder, if one does. */
export function repositoryRoot(folder: string): string | undefined {
  return ancestorsOf(folder).find((each) => fs.existsSync(path.join(each, '.git')));
}

/** With forward slashes. Undefined for a file outside the root. */
export function pathWithin(root: string, file: string): string | undefined {
  const relative = path.relative(root, file);
  const parts = relative.split(path.sep);
  return parts[0] === '..' || path.isAbsolute(relative) ? undefined : parts.join('/');
}
