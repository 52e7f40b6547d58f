/** Libraries from many compilers and years. Each list is one class path. */
export const VERIFIED_JARS = {
  kotlinc: [
    'org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.8.1',
    'com.squareup.okhttp3:okhttp:4.12.0',
  ],
  scalac: ['org.apache.pekko:pekko-actor_2.13:1.1.2'],
  'scalac 2.9': ['org.scala-lang:scala-library:2.9.3'],
  groovyc: ['org.apache.groovy:groovy:4.0.28', 'org.spockframework:spock-core:2.3-groovy-4.0'],
  Clojure: ['org.clojure:clojure:1.12.0'],
  ecj: ['org.eclipse.jdt:ecj:3.33.0'],
  'compilers before Java 6': [
    'junit:junit:3.8.1',
    'ant:ant:1.6.5',
    'xerces:xercesImpl:2.6.2',
    'log4j:log4j:1.2.8',
    'commons-collections:commons-collections:2.1',
    'hsqldb:hsqldb:1.8.0.7',
    'jython:jython:2.1',
    'rhino:js:1.6R2',
    'org.apache.derby:derby:10.2.2.0',
  ],
};
