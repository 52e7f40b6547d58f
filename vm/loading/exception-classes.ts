/** Finds the class of an exception that the VM throws. */
import { Flag } from '../classfile/access-flags.js';
import { parseClassFile } from '../classfile/class-file.js';
import { ClassWriter } from '../classfile/class-writer.js';
import { methodSitesOf } from '../code/method-site.js';
import { JavaError, Thrown } from '../java-error.js';
import type { Env, Task } from '../task.js';
import type { JavaClass } from './java-class.js';

const SUPERCLASS = 'java/lang/RuntimeException';

function writeException(name: string): Buffer {
  const writer = new ClassWriter(name, Flag.public | Flag.final | Flag.super, [], null, SUPERCLASS);
  const descriptor = '(Ljava/lang/String;)V';
  writer.addMethod({ flags: Flag.public, name: '<init>', descriptor, slots: 2 }, (code) => {
    code
      .op('aload_0')
      .op('aload_1')
      .invoke('invokespecial', SUPERCLASS, '<init>', descriptor)
      .op('return');
  });
  return writer.toBytes();
}

/** One of racecheck's own comes from the program's class path. A program without the API jar gets a stand-in. */
export function* exceptionClass(env: Env, name: string): Task<JavaClass> {
  const { classes } = env.vm;
  if (!name.startsWith('racecheck/')) return classes.bootClass(name);
  const [site] = methodSitesOf(env.place.blamed);
  const { loader } = site.method.owner;
  try {
    return yield* classes.find(env, loader, name);
  } catch (error) {
    if (!(error instanceof Thrown || error instanceof JavaError)) throw error;
    return (
      loader.classes.get(name) ??
      (yield* classes.define(env, loader, parseClassFile(writeException(name))))
    );
  }
}
