/** The system properties that HotSpot and the launcher provide. */
import os from 'node:os';
import path from 'node:path';
import type { LaunchOptions } from '../../../../launch-options.js';
import { currentUser } from '../../../../os/accounts.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass } from '../../../native.js';

type Properties = Record<string, string | undefined>;

const INDEX_FIELD = /^_(\w+)_NDX$/;
/** What the JDK gives for a user who has no entry in the password file. */
const NO_ACCOUNT = '?';
/** What a Mac starts from its desktop has no locale in its variables, and still gets UTF-8. */
const DEFAULT_LOCALE = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C';

function numbered(prefix: string, values: readonly string[]): Properties {
  return Object.fromEntries(values.map((value, index) => [`jdk.module.${prefix}.${index}`, value]));
}

function launcherProperties({
  target,
  programArguments,
  addOpens,
  addExports,
  addModules,
  moduleProperties,
  bootClassPath = [],
}: LaunchOptions): Properties {
  const isJar = target.kind === 'jar';
  return {
    'java.class.path': isJar ? target.path : target.classPath.join(path.delimiter),
    'sun.java.command': [isJar ? target.path : target.mainClass, ...programArguments].join(' '),
    'sun.java.launcher': 'SUN_STANDARD',
    ...numbered('addopens', addOpens),
    ...numbered('addexports', addExports),
    ...numbered('addmods', addModules),
    ...moduleProperties,
    ...(bootClassPath.length > 0 && {
      'jdk.boot.class.path.append': bootClassPath.join(path.delimiter),
    }),
    ...(target.kind === 'module' && { 'jdk.module.main': target.mainClass.split('/')[0] }),
  };
}

function vmProperties({ options, javaVersion, platform }: Vm): Properties {
  return {
    'java.home': options.jdkHome,
    'sun.boot.library.path': path.join(options.jdkHome, 'lib'),
    'java.library.path': platform.conventions.libraryPath().filter(Boolean).join(path.delimiter),
    'java.vm.specification.name': 'Java Virtual Machine Specification',
    'java.vm.specification.vendor': 'Oracle Corporation',
    'java.vm.specification.version': String(parseInt(javaVersion, 10)),
    'java.vm.name': 'racecheck',
    'java.vm.vendor': 'racecheck',
    'java.vm.version': javaVersion,
    'java.vm.info': 'race checking',
    'jdk.debug': 'release',
    ...options.properties,
    ...launcherProperties(options),
  };
}

/** The language, country and encoding of a POSIX locale such as `de_CH.UTF-8`. */
function localeOf(category: string): { language: string; country?: string; encoding: string } {
  const given = process.env.LC_ALL || process.env[category] || process.env.LANG || DEFAULT_LOCALE;
  // A Mac's terminal names only the encoding where the user's language and region make no locale.
  const name = given === 'UTF-8' ? 'en_US.UTF-8' : given;
  const [, language, country, encoding] = /^([^_.@]*)(?:_([^.@]+))?(?:\.([^@]+))?/.exec(name) as (
    string | undefined
  )[];
  const isPosix = language === 'C' || language === 'POSIX';
  return {
    language: isPosix || !language ? 'en' : language,
    country: isPosix && encoding === undefined ? 'US' : country,
    encoding:
      encoding?.replace(/^utf-?8$/i, 'UTF-8') ?? (isPosix ? 'ANSI_X3.4-1968' : 'ISO-8859-1'),
  };
}

/** Keyed as the JDK names its index fields. */
function platformProperties({ options, platform: { conventions } }: Vm): Properties {
  const [display, format] = ['LC_MESSAGES', 'LC_CTYPE'].map(localeOf);
  const { encoding } = format;
  const user = currentUser();
  return {
    display_language: display.language,
    display_country: display.country,
    format_language: format.language,
    format_country: format.country,
    file_encoding: encoding,
    native_encoding: encoding,
    sun_jnu_encoding: encoding,
    file_separator: path.sep,
    path_separator: path.delimiter,
    line_separator: os.EOL,
    os_name: conventions.name,
    sun_arch_data_model: '64',
    sun_cpu_endian: 'little',
    user_dir: process.cwd(),
    user_home: user?.homedir ?? process.env.HOME ?? NO_ACCOUNT,
    user_name: user?.username ?? NO_ACCOUNT,
    ...conventions.properties(options.jdkHome),
  };
}

export const systemProps: NativeClass = {
  className: 'jdk/internal/util/SystemProps$Raw',
  methods: {
    vmProperties: ({ vm }) =>
      vm.strings.createArray([...Object.entries(vmProperties(vm)).flat(), null, null]),

    /** The JDK's own constants say where each value goes, so their order may change between versions. */
    platformProperties({ vm }) {
      const raw = vm.classes.bootClass(systemProps.className);
      const known = platformProperties(vm);
      const values = new Array<string | undefined>(
        raw.requireField('FIXED_LENGTH').value as number,
      ).fill(undefined);
      for (const field of raw.staticFields) {
        const key = INDEX_FIELD.exec(field.name)?.[1];
        if (key !== undefined) values[field.value as number] = known[key];
      }
      return vm.strings.createArray(values);
    },
  },
};
