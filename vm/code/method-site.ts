import type { Role } from '../../instrumentation/events/mode.js';
import type { Place, Site, SourceFrame } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { lineAt, readCode } from '../classfile/attributes.js';
import { dotted } from '../classfile/descriptors.js';
import type { Method } from '../loading/method.js';
import { stableNameOf } from './stable-name.js';

/** A position in a method, from which places are made. A native method has one, at pc -1. */
export class MethodSite implements Site {
  constructor(
    readonly method: Method,
    readonly pc: number,
    readonly slot: number,
    readonly role: Role = method.role,
  ) {}

  get hidden(): boolean {
    return this.method.hidden;
  }

  /** A JDK method that the VM implements itself has the line of its start. */
  line(): number | null {
    const { method } = this;
    if (method.has(Flag.native)) return null;
    return lineAt(method.code?.attribute ?? readCode(method.info), Math.max(0, this.pc));
  }

  frame(): SourceFrame {
    const { owner, name } = this.method;
    return {
      class: dotted(owner.name),
      method: name,
      file: owner.sourceFile,
      line: this.line(),
      jdk: owner.jdk,
    };
  }

  stableName(): string {
    return stableNameOf(this.method, this.pc);
  }
}

/** The sites of a stack, innermost first. */
export function methodSitesOf(place: Place): Generator<MethodSite> {
  return place.sites() as Generator<MethodSite>;
}

/** The name of the class of the innermost frame that is not the JDK's. */
export function callerOutsideJdk(place: Place | null): string | undefined {
  for (const { method } of place === null ? [] : methodSitesOf(place))
    if (!method.owner.jdk) return method.owner.name;
  return undefined;
}
