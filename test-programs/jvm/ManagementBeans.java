// What libraries ask the platform's management beans.
// expect: outlived deadlock
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.Phaser;
import javax.management.ObjectName;

public class ManagementBeans {
    static final Phaser bothHoldOne = new Phaser(2);

    static Thread crossing(String name, Object first, Object second) {
        Thread thread = new Thread(() -> {
            synchronized (first) {
                bothHoldOne.arriveAndAwaitAdvance();
                synchronized (second) {
                    System.out.println("unreachable");
                }
            }
        }, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public static void main(String[] args) throws Exception {
        RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
        System.out.println(runtime.getInputArguments() + " " + (runtime.getUptime() >= 0) + " "
                + (runtime.getStartTime() <= System.currentTimeMillis()) + " " + (runtime.getPid() > 0));
        System.out.println(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getMax() > 0);
        System.out.println(ManagementFactory.getOperatingSystemMXBean().getAvailableProcessors() > 0);
        System.out.println(ManagementFactory.getClassLoadingMXBean().getLoadedClassCount() > 100);

        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        System.out.println(threads.findDeadlockedThreads() + " " + (threads.getCurrentThreadCpuTime() > 0));
        Object left = new StringBuilder();
        Object right = new StringBuffer();
        crossing("a", left, right);
        crossing("b", right, left);
        long[] ids;
        while ((ids = threads.findMonitorDeadlockedThreads()) == null) Thread.sleep(5);
        Arrays.sort(ids);
        for (ThreadInfo info : threads.getThreadInfo(ids, 1)) {
            System.out.println(info.getThreadName() + " " + info.getThreadState() + " on " + info.getLockInfo().getClassName()
                    + " of " + info.getLockOwnerName() + " in " + info.getStackTrace()[0].getClassName());
        }
        System.out.println(Arrays.stream(threads.dumpAllThreads(true, true)).anyMatch(info -> info.getThreadName().equals("main")));
        System.out.println(threads.getPeakThreadCount() >= threads.getThreadCount());
        System.out.println(ManagementFactory.getPlatformMBeanServer().isRegistered(new ObjectName("java.lang:type=Threading")));
    }
}
