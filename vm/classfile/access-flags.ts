/** JVMS tables 4.1-B, 4.5-A and 4.6-A. Some bits mean one thing on a field, another on a method. */
export const Flag = {
  public: 0x0001,
  private: 0x0002,
  protected: 0x0004,
  static: 0x0008,
  final: 0x0010,
  super: 0x0020,
  synchronized: 0x0020,
  volatile: 0x0040,
  varargs: 0x0080,
  native: 0x0100,
  interface: 0x0200,
  abstract: 0x0400,
  synthetic: 0x1000,
} as const;

export const VISIBILITY = Flag.public | Flag.private | Flag.protected;

export function arrayFlagsOf(componentFlags: number): number {
  return (componentFlags & VISIBILITY) | Flag.final | Flag.abstract;
}
