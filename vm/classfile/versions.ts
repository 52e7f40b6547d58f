/** The major versions of the class file format at which its rules changed (JVMS table 4.1-A). */
export const Version = {
  java1: 45,
  java5: 49,
  java6: 50,
  java7: 51,
  java8: 52,
  java11: 55,
  java17: 61,
} as const;
