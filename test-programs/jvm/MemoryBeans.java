// The gauges of memory and of the system that metrics libraries read, and the collector's notifications.
// expect: clean
import com.sun.management.GarbageCollectionNotificationInfo;
import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.io.FileOutputStream;
import java.lang.management.*;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.management.*;
import javax.management.openmbean.CompositeData;

public class MemoryBeans {
    static final int MEGABYTE = 1 << 20;
    static Object kept;

    /** Its plain field is read by the thread that notifies, after the listener was added. */
    static class Listener implements NotificationListener {
        BlockingQueue<Notification> received = new LinkedBlockingQueue<>();

        public void handleNotification(Notification notification, Object handback) {
            received.add(notification);
        }
    }

    static long usedAfterCollection() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream().mapToLong(bean -> bean.getCollectionCount()).sum();
    }

    static void usage() {
        long count = collections(), empty = usedAfterCollection();
        kept = new byte[40 * MEGABYTE];
        long full = usedAfterCollection();
        Runtime runtime = Runtime.getRuntime();
        System.out.println("kept: " + Math.round((full - empty) / 10.0 / MEGABYTE) + " " + (runtime.totalMemory() - runtime.freeMemory() > 40 * MEGABYTE));
        kept = null;
        System.out.println("freed: " + (usedAfterCollection() < full - 30 * MEGABYTE) + " " + (collections() - count >= 3));
        long peak = 0, classes = 0;
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            if (pool.getType() == MemoryType.HEAP) peak += pool.getPeakUsage().getUsed();
            if (pool.getName().equals("Metaspace")) classes = pool.getUsage().getUsed();
            if (pool.getMemoryManagerNames().length == 0) System.out.println("unmanaged " + pool.getName());
        }
        System.out.println("peak: " + (peak > 40 * MEGABYTE) + ", classes: " + (classes > 0));
    }

    static void notifications() throws Exception {
        Listener ofCollections = new Listener();
        for (Object bean : ManagementFactory.getGarbageCollectorMXBeans()) ((NotificationEmitter) bean).addNotificationListener(ofCollections, null, null);
        GarbageCollectionNotificationInfo info;
        System.gc();
        do info = GarbageCollectionNotificationInfo.from((CompositeData) ofCollections.received.take().getUserData());
        while (!info.getGcCause().equals("System.gc()"));
        System.out.println(info.getGcAction() + " " + info.getGcInfo().getMemoryUsageAfterGc().containsKey("Metaspace"));

        Listener ofThresholds = new Listener();
        ((NotificationEmitter) ManagementFactory.getMemoryMXBean()).addNotificationListener(ofThresholds, null, null);
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            if (pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported()) pool.setCollectionUsageThreshold(20 * MEGABYTE);
        }
        kept = new byte[40 * MEGABYTE];
        System.gc();
        System.out.println(ofThresholds.received.take().getType());
    }

    static void system() throws Exception {
        var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        System.out.println("load: " + (system.getSystemLoadAverage() >= 0) + " " + (system.getProcessCpuLoad() <= 1));
        try (var first = new FileOutputStream("first")) {
            long open = system.getOpenFileDescriptorCount();
            try (var second = new FileOutputStream("second")) {
                System.out.println("files: " + (system.getOpenFileDescriptorCount() - open) + " " + (system.getMaxFileDescriptorCount() > open));
            }
        }
        var diagnostic = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        System.out.println(diagnostic.getVMOption("ObjectAlignmentInBytes") + " " + diagnostic.getVMOption("HeapDumpOnOutOfMemoryError").getValue());
        try {
            diagnostic.getVMOption("NoSuchOption");
        } catch (IllegalArgumentException refusal) {
            System.out.println(refusal.getMessage());
        }
    }

    /** As an exporter does. One that the VM lacks must say so with an exception. */
    static void everyAttribute() throws Exception {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        for (ObjectName name : server.queryNames(new ObjectName("java.lang:*"), null)) {
            for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
                try {
                    server.getAttribute(name, attribute.getName());
                } catch (RuntimeMBeanException failure) {
                    if (!(failure.getCause() instanceof UnsupportedOperationException)) throw failure;
                }
            }
        }
        for (String type : List.of("Memory", "ClassLoading")) {
            ObjectName name = new ObjectName("java.lang:type=" + type);
            server.setAttribute(name, new Attribute("Verbose", false));
            System.out.println(server.getAttribute(name, "Verbose"));
        }
    }

    public static void main(String[] args) throws Exception {
        usage();
        notifications();
        system();
        everyAttribute();
    }
}
