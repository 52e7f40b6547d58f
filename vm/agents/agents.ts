/** The Java agents that a VM has loaded: see `java.lang.instrument`. */
import type { Place } from '../../instrumentation/events/place.js';
import { methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import { jarOf } from '../inspection/class-origin.js';
import type { JavaClass } from '../loading/java-class.js';
import type { JavaThread } from '../threads/java-thread.js';

const PREMAIN_CALLER = 'loadClassAndCallPremain';

/** The VM's side of one `InstrumentationImpl`. */
export class Agent {
  instrumentation!: HeapObject;
  /** Whether it has transformers of each kind. */
  transforms = false;
  retransforms = false;
  /** Set if it failed to start with the program. It is shown no classes then. */
  isAbandoned = false;
  /** The threads that are inside its transformers. A class that they load is not shown to it. */
  readonly transforming = new Set<JavaThread>();

  constructor(
    readonly jar: string,
    readonly canRetransform: boolean,
  ) {}
}

export class Agents {
  /** In the order of loading. The JDK knows an agent by its position. */
  readonly all: Agent[] = [];
  /** The real paths of the jars that hold an agent's code and none of the program's. */
  readonly jars = new Set<string>();

  get haveTransformers(): boolean {
    return this.all.some((each) => each.transforms || each.retransforms);
  }

  /** Whether the class is an agent's and not the program's: from such a jar, or from such a class's loader. */
  own(cls: JavaClass): boolean {
    if (this.jars.size === 0 || cls.jdk) return false;
    const { object } = cls.loader;
    const jar = object === null ? cls.vm.classes.bootClassPath.find(cls.name)?.entry : jarOf(cls);
    return this.jars.has(jar ?? '') || (object !== null && this.own(object.cls));
  }

  /** Whether an agent is at work for itself: it is starting, or the innermost code but the JDK's is its own. */
  areAtWork(place: Place): boolean {
    if (this.all.length === 0) return false;
    const methods = [...methodSitesOf(place)].map(({ method }) => method);
    const innermost = methods.find(({ owner }) => !owner.jdk);
    const isStarting = methods.some(({ owner, name }) => owner.jdk && name === PREMAIN_CALLER);
    return isStarting || (innermost !== undefined && this.own(innermost.owner));
  }
}
