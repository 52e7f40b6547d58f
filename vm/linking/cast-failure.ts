import { textOf } from '../heap/strings.js';
import { JavaError } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';

function homeOf({ module, loader }: JavaClass): string {
  const moduleName = module.name === null ? 'unnamed module' : `module ${module.name}`;
  return `${moduleName} of loader ${loader.object === null ? "'bootstrap'" : textOf(loader.object.$nameAndId)}`;
}

/** A `ClassCastException` in HotSpot's words. */
export function castFailure(actual: JavaClass, wanted: JavaClass): JavaError {
  const [from, to] = [actual.binaryName(), wanted.binaryName()];
  const homes =
    actual.module === wanted.module
      ? `${from} and ${to} are in ${homeOf(actual)}`
      : `${from} is in ${homeOf(actual)}; ${to} is in ${homeOf(wanted)}`;
  return new JavaError(
    'java/lang/ClassCastException',
    `class ${from} cannot be cast to class ${to} (${homes})`,
  );
}
