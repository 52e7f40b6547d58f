import com.codahale.metrics.Gauge;
import com.codahale.metrics.MetricRegistry;
import com.codahale.metrics.jvm.*;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.*;
import io.micrometer.core.instrument.binder.system.*;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;

/** Reads every gauge of the JVM that Micrometer and Dropwizard Metrics offer. */
public class MetricsGauges {
  static void micrometer() throws Exception {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    List<MeterBinder> binders = List.of(new JvmGcMetrics(), new JvmHeapPressureMetrics(), new JvmMemoryMetrics(),
        new JvmThreadMetrics(), new JvmInfoMetrics(), new JvmCompilationMetrics(), new ClassLoaderMetrics(),
        new ProcessorMetrics(), new FileDescriptorMetrics(), new UptimeMetrics());
    for (MeterBinder binder : binders) binder.bindTo(registry);
    System.gc();
    while (registry.find("jvm.gc.pause").timer() == null || registry.get("jvm.gc.live.data.size").gauge().value() == 0) Thread.sleep(10);
    TreeSet<String> positive = new TreeSet<>();
    for (Meter meter : registry.getMeters()) {
      for (Measurement each : meter.measure()) if (each.getValue() > 0) positive.add(meter.getId().getName());
    }
    positive.retainAll(List.of("jvm.memory.used", "jvm.memory.max", "jvm.gc.max.data.size", "jvm.threads.live",
        "jvm.classes.loaded", "process.files.open", "process.files.max", "process.uptime", "system.cpu.count"));
    System.out.println(positive);
  }

  static void dropwizard() {
    MetricRegistry registry = new MetricRegistry();
    registry.register("memory", new MemoryUsageGaugeSet());
    registry.register("gc", new GarbageCollectorMetricSet());
    registry.register("threads", new ThreadStatesGaugeSet());
    registry.register("classes", new ClassLoadingGaugeSet());
    registry.register("jvm", new JvmAttributeGaugeSet());
    registry.register("files", new FileDescriptorRatioGauge());
    registry.register("buffers", new BufferPoolMetricSet(ManagementFactory.getPlatformMBeanServer()));
    for (Gauge<?> gauge : registry.getGauges().values()) gauge.getValue();
    for (String name : List.of("memory.heap.used", "memory.heap.usage", "memory.pools.Metaspace.used", "threads.count", "files"))
      System.out.println(name + " " + (((Number) registry.getGauges().get(name).getValue()).doubleValue() > 0));
    ByteArrayOutputStream dump = new ByteArrayOutputStream();
    ReentrantLock held = new ReentrantLock();
    held.lock();
    new ThreadDump(ManagementFactory.getThreadMXBean()).dump(dump);
    held.unlock();
    System.out.println(dump.toString().contains("Locked synchronizers: count = 1"));
  }

  public static void main(String[] args) throws Exception {
    micrometer();
    dropwizard();
  }
}
