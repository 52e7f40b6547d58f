/**
 * Whom code is working for decides whether it is checked and whether it orders anything.
 * A method has a fixed role; each call of it gets a mode from that role and its caller's mode.
 */

export enum Role {
  /** The application and its libraries. */
  Application,
  /** The JDK working on the application's data. */
  Library,
  /** Its synchronization orders, and its own plain accesses are not checked. */
  Trusted,
  /** Trusted code that publishes through fences: a plain write releases, a plain read acquires. */
  Fenced,
  /** Acts on its caller's behalf, and is checked if its caller is. */
  Transparent,
  /** Orders nothing and is not checked, and neither is any JDK code that it calls. */
  Housekeeping,
  /** Housekeeping that builds `System.out` or `System.err`, whose locks then order nothing. */
  Console,
  /** A mocking library or an agent. Neither it nor the JDK code that it calls is checked, and its own objects order nothing. */
  Tool,
  /** A part of the tool that calls it, and otherwise of the application. */
  ToolLibrary,
  /** A test framework: as `Trusted`, and also where a tool calls it. */
  Framework,
  /** Trusted code that tells its caller nothing: it releases, and does not acquire. */
  Quiet,
  /** What finds and runs tests: as `Framework`, and the JDK code that it calls is not checked either. */
  Engine,
}

let modeCount = 0;

export class Mode {
  /** The mode of a method called from this one, indexed by the method's role. */
  readonly callees: Mode[] = [];
  /** Stands for it in a set of modes. */
  readonly bit = 1 << modeCount++;

  private constructor(
    readonly checks: boolean,
    readonly orders: boolean,
    readonly fenced: boolean,
    /** Whether checks follow soon enough, here or in a callee, that its places are worth remembering. */
    readonly keepsPlaces = orders,
  ) {}

  static readonly application = new Mode(true, true, false);
  static readonly library = new Mode(true, true, false);
  static readonly trusted = new Mode(false, true, false);
  static readonly fenced = new Mode(false, true, true);
  static readonly housekeeping = new Mode(false, false, false);
  static readonly console = new Mode(false, false, false);
  static readonly tool = new Mode(false, true, false, false);
  static readonly quiet = new Mode(false, true, false);
  static readonly engine = new Mode(false, true, false, false);
  static readonly all = [
    Mode.application,
    Mode.library,
    Mode.trusted,
    Mode.fenced,
    Mode.housekeeping,
    Mode.console,
    Mode.tool,
    Mode.quiet,
    Mode.engine,
  ];
}

/** The set of the modes that pass a test. */
export function modesWhere(test: (mode: Mode) => boolean): number {
  return Mode.all.reduce((bits, mode) => (test(mode) ? bits | mode.bit : bits), 0);
}

function calleeMode(caller: Mode, role: Role): Mode {
  if (role === Role.Application) return Mode.application;
  if (role === Role.Console) return Mode.console;
  if (role === Role.Tool) return Mode.tool;
  if (role === Role.ToolLibrary) return caller === Mode.tool ? caller : Mode.application;
  if (!caller.orders) return caller;
  if (role === Role.Framework) return Mode.trusted;
  if (role === Role.Engine) return Mode.engine;
  if (role === Role.Housekeeping) return Mode.housekeeping;
  if (caller === Mode.tool || caller === Mode.quiet) return caller;
  switch (role) {
    case Role.Library:
      return caller === Mode.engine ? caller : Mode.library;
    case Role.Trusted:
      return caller === Mode.engine ? caller : Mode.trusted;
    case Role.Quiet:
      return Mode.quiet;
    case Role.Fenced:
      return Mode.fenced;
    case Role.Transparent:
      return caller.checks ? Mode.library : caller;
  }
}

for (const caller of Mode.all) {
  for (let role = Role.Application; role <= Role.Engine; role++) {
    caller.callees.push(calleeMode(caller, role));
  }
}
