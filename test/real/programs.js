/**
 * The real software that is run, each under a driver in `drivers/`.
 *
 * `races` holds every race that has been reported on it, on any JDK or seed that was tried, with the
 * reason that it is real. The reasons are model-labelled, from the library's source or bytecode.
 * Which of them a run shows depends on its schedule, and any other finding fails the test.
 */
import { kotlinDriver, springBootJar } from './launch-lines.js';

export const PROGRAMS = [
  {
    driver: 'shop/BootShop',
    build: springBootJar,
    jars: ['org.springframework.boot:spring-boot-starter-web:3.3.4'],
  },
  {
    driver: 'JettyCounter',
    jars: ['org.eclipse.jetty:jetty-server:12.0.14', 'com.squareup.okhttp3:okhttp:4.12.0'],
    races: {
      'org.eclipse.jetty.server.AbstractConnector._shutdown':
        'doStop clears this plain field without waiting for the acceptor, which reads it last.',
    },
  },
  {
    driver: 'NettyLines',
    jars: [
      'io.netty:netty-handler:4.1.114.Final',
      'io.netty:netty-transport-native-epoll:4.1.114.Final:linux-x86_64',
    ],
  },
  {
    driver: 'CoroutinePipeline',
    build: kotlinDriver,
    jars: ['org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.8.1'],
    races: {
      'kotlinx.coroutines.channels.BufferedChannel$BufferedChannelIterator.continuation':
        'The receiver reads it after publishing itself, when a sender may already be clearing it.',
      'kotlinx.coroutines.scheduling.Task.submissionTime':
        'A thief reads it before claiming the task, which may have run and be dispatched anew.',
      'kotlinx.coroutines.scheduling.Task.taskContext':
        'A thief reads it before claiming the task, which may have run and be dispatched anew.',
    },
  },
  { driver: 'JavacBuild', jars: [] },
  {
    driver: 'MetricsGauges',
    jars: ['io.micrometer:micrometer-core:1.13.6', 'io.dropwizard.metrics:metrics-jvm:4.2.28'],
  },
  {
    driver: 'LangOwnTests',
    jars: [
      'org.apache.commons:commons-lang3:3.8.1',
      'org.apache.commons:commons-lang3:3.8.1:tests',
      'junit:junit:4.13.2',
      'org.easymock:easymock:5.4.0',
    ],
  },
  { driver: 'Log4jAsync', jars: ['org.apache.logging.log4j:log4j-core:2.24.1'] },
  {
    driver: 'LogbackFile',
    jars: ['ch.qos.logback:logback-classic:1.5.8'],
    races: {
      'ch.qos.logback.core.util.COWArrayList.ourCopy':
        'Two threads that both find the copy stale both replace it, with no lock.',
    },
  },
  {
    driver: 'PooledLedger',
    jars: ['com.zaxxer:HikariCP:5.1.0', 'org.hsqldb:hsqldb:2.7.3'],
    races: {
      'com.zaxxer.hikari.pool.PoolEntry.connection':
        'The adder reads it for a log message after adding the entry, and closing clears it.',
    },
  },
  {
    driver: 'SaxonInvoices',
    jars: ['net.sf.saxon:Saxon-HE:12.5'],
    races: {
      'net.sf.saxon.expr.instruct.Executable.characterMapIndex':
        'Created on first use, with no lock.',
      'net.sf.saxon.Configuration.characterSetFactory': 'Created on first use, with no lock.',
      'net.sf.saxon.expr.instruct.TemplateRule.bodyEvaluator':
        'A plain cache in front of an atomic reference, which every thread may fill.',
      'com.sun.org.apache.xerces.internal.jaxp.SAXParserFactoryImpl':
        'Saxon shares one factory with no lock, and on JDK 25 newSAXParser writes its limits.',
    },
  },
  { driver: 'JacksonOrders', jars: ['com.fasterxml.jackson.core:jackson-databind:2.17.2'] },
  {
    driver: 'CaffeinePrices',
    jars: ['com.github.ben-manes.caffeine:caffeine:3.1.8'],
    races: {
      'com.github.benmanes.caffeine.cache.PS.value':
        'A lookup reads it in plain mode with no lock, while eviction clears it in plain mode.',
    },
  },
  {
    driver: 'RxTotals',
    jars: ['io.reactivex.rxjava3:rxjava:3.1.9'],
    races: {
      'io.reactivex.rxjava3.internal.operators.flowable.FlowableZip$ZipSubscriber.queue':
        'One source drains, and reads this plain field of another that is still subscribing.',
    },
  },
  {
    driver: 'DisruptorRing',
    jars: ['com.lmax:disruptor:4.0.0'],
    races: {
      'com.lmax.disruptor.Value.value':
        'A plain field between fences: deliberate, and a race by JLS 17.4.5.',
    },
  },
  {
    driver: 'LuceneCatalog',
    jars: ['org.apache.lucene:lucene-core:9.11.1'],
    races: {
      'java.nio.HeapByteBuffer':
        'BufferedIndexInput.seek sets the limit of the static empty buffer that all clones share.',
    },
  },
  { driver: 'GroovyScript', jars: ['org.apache.groovy:groovy:4.0.28'] },
  { driver: 'ClojureAgents', jars: ['org.clojure:clojure:1.12.0'] },
  { driver: 'GuiceServices', jars: ['com.google.inject:guice:7.0.0'] },
  {
    driver: 'HibernateBooks',
    jars: ['org.hibernate.orm:hibernate-core:6.5.3.Final', 'com.h2database:h2:2.3.232'],
    races: {
      'org.hibernate.internal.SessionFactoryImpl.statistics':
        'Looked up on first use, with no lock.',
      'java.lang.String[]':
        "H2's string cache and the pairs in its upper-case cache are shared with no lock.",
      'java.lang.String[][]': "H2's upper-case cache is shared with no lock.",
      'org.h2.value.Value[]': "H2's value cache is shared with no lock.",
      'org.h2.value.ValueStringBase.value':
        'A field that is not final, of an object published through that value cache.',
      'org.h2.mvstore.Page.cachedCompare':
        "A search hint that a page's readers write with no lock.",
    },
  },
  { driver: 'PekkoCounter', jars: ['org.apache.pekko:pekko-actor_2.13:1.1.2'] },
  { driver: 'GitHistory', jars: ['org.eclipse.jgit:org.eclipse.jgit:6.10.0.202406032230-r'] },
  {
    driver: 'DerbyStock',
    jars: ['org.apache.derby:derby:10.16.1.1', 'org.apache.derby:derbytools:10.16.1.1'],
    races: {
      'org.apache.derby.impl.sql.GenericPreparedStatement.isValid':
        "Read under the statement's monitor, and written by its compiler without it.",
      'org.apache.derby.impl.sql.GenericPreparedStatement.referencesSessionSchema':
        "Read under the statement's monitor, and written by its compiler without it.",
      'org.apache.derby.impl.sql.GenericPreparedStatement$RowCountStatistics.executionCount':
        'Connections that share a cached statement count its runs, each under its own lock.',
      'org.apache.derby.impl.sql.GenericPreparedStatement$RowCountStatistics.stalePlanCheckInterval':
        'Those connections each set it on first use.',
      'org.apache.derby.impl.services.daemon.BasicDaemon.stopped':
        'The daemon sets it under its monitor, and stop reads it without.',
      'org.apache.derby.iapi.services.context.ContextService.threadContextList':
        'Shutdown clears it under a monitor that the ending daemon does not take.',
    },
  },
  {
    driver: 'GrpcHealth',
    jars: ['io.grpc:grpc-netty:1.66.0', 'io.grpc:grpc-services:1.66.0'],
    races: {
      'com.google.protobuf.AbstractMessage.memoizedSize':
        'The size of a shared default message is computed on first use, with no lock.',
    },
  },
];
