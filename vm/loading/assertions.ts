/** The `-ea`, `-da`, `-esa` and `-dsa` switches. */
import type { JavaClass } from './java-class.js';

export interface AssertionDirectives {
  /** By class or package name. A later switch replaces an earlier one. */
  readonly classes: Map<string, boolean>;
  readonly packages: Map<string, boolean>;
  application: boolean;
  system: boolean;
}

export function assertionDirectives(switches: readonly string[]): AssertionDirectives {
  const directives: AssertionDirectives = {
    classes: new Map(),
    packages: new Map(),
    application: false,
    system: false,
  };
  for (const each of switches) {
    const [flag, target] = each.split(':') as [string, string?];
    const enabled = flag.startsWith('-e');
    if (flag.endsWith('sa')) directives.system = enabled;
    else if (target === undefined) directives.application = enabled;
    else if (target.endsWith('...'))
      directives.packages.set(target.slice(0, -'...'.length), enabled);
    else directives.classes.set(target, enabled);
  }
  return directives;
}

export function assertionsEnabled(switches: readonly string[], cls: JavaClass): boolean {
  const { classes, packages, application, system } = assertionDirectives(switches);
  const parts = cls.binaryName().split('.');
  let enabled = classes.get(cls.binaryName());
  do {
    parts.pop();
    enabled ??= packages.get(parts.join('.'));
  } while (parts.length > 1);
  return enabled ?? (cls.loader.object === null ? system : application);
}
