/** Gradle gets the init script `bin/racecheck.gradle`, which has each test task start `bin/java`. */
import path from 'node:path';
import { HOME } from '../installation.js';
import { type Tool, valueOf } from './tool.js';

const INIT_SCRIPT = path.join(HOME, 'bin', 'racecheck.gradle');

export const GRADLE: Tool = {
  name: 'Gradle',
  command: 'gradle',
  wrapper: 'gradlew',
  buildFiles: ['settings.gradle', 'settings.gradle.kts', 'build.gradle', 'build.gradle.kts'],
  hidesFailure: false,

  namedFolder: (words) => valueOf(words, '-p', '--project-dir'),

  argumentsFor(words) {
    const goOn = words.some((word) => /^--(?:no-)?continue$/.test(word)) ? [] : ['--continue'];
    return ['--init-script', INIT_SCRIPT, ...goOn, ...words];
  },
};
