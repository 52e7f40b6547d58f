// A lock that the JDK holds while it runs the application's code orders that code.
// expect: clean
public class JdkLocksAroundApplicationCode {
    static class Counting extends ClassLoader {
        int attempts;

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            attempts++;
            throw new ClassNotFoundException(name);
        }
    }

    static class Label {
        int uses;

        @Override
        public String toString() {
            uses++;
            return "label";
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Counting loader = new Counting();
        Label label = new Label();
        Runnable work = () -> {
            try {
                Class.forName("no.such.Type", false, loader);
            } catch (ClassNotFoundException expected) {
                System.out.printf("%s%n", label);
            }
        };
        Thread a = new Thread(work);
        Thread b = new Thread(work);
        a.start();
        b.start();
        a.join();
        b.join();
        System.out.println(loader.attempts + " " + label.uses);
    }
}
