/** What an instruction's constant pool reference resolves to. Both tiers work from these. */
import type { Constant } from '../linking/constants.js';
import { dispatch } from '../linking/selection.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Callable, Method } from '../loading/method.js';
import type { Operation } from './operations.js';
import type { Signature } from './signature.js';

/** A call whose target does not depend on the receiver. */
export class DirectCall {
  /** How often the interpreter has made it. */
  calls = 0;

  constructor(
    readonly target: Callable,
    readonly signature: Signature,
    readonly hasReceiver: boolean,
    /** The class that a static call initializes. */
    readonly initializes: JavaClass | null = null,
  ) {}
}

export class VirtualCall {
  calls = 0;
  lastClass: JavaClass | null = null;
  lastTarget: Callable;
  /** Whether it has had more than one class of receiver, and more than one target. */
  hasManyClasses = false;
  hasManyTargets = false;

  constructor(
    readonly method: Method,
    readonly signature: Signature,
  ) {
    this.lastTarget = method;
  }

  targetFor(cls: JavaClass): Callable {
    return cls === this.lastClass ? this.lastTarget : this.retarget(cls);
  }

  private retarget(cls: JavaClass): Callable {
    const target = dispatch(cls, this.method);
    if (this.lastClass !== null) {
      this.hasManyClasses = true;
      if (target !== this.lastTarget) this.hasManyTargets = true;
    }
    this.lastClass = cls;
    return (this.lastTarget = target);
  }
}

/** A call of a method that is one of `METHOD_OPERATIONS`. */
export class OperationCall {
  constructor(readonly operation: Operation) {}
}

export type Link = Constant | Field | JavaClass | DirectCall | VirtualCall | OperationCall;
