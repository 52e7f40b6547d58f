// Two loaders that share a member must agree on the classes in its descriptor (JVMS 5.3.4).
// expect: clean
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

public class LoaderConstraints {
    public static class Token {}

    public static class LateToken {}

    public static class Library {
        public static Token shared;

        public static void take(Token token) {}

        public static void takeLate(LateToken token) {}

        public void overridden(Token token) {}
    }

    public static class Calls implements Runnable {
        public void run() {
            Library.take(new Token());
        }
    }

    public static class Writes implements Runnable {
        public void run() {
            Library.shared = new Token();
        }
    }

    public static class LoadsAfterwards implements Runnable {
        public void run() {
            Library.take(null);
            System.out.println("called");
            new Token();
        }
    }

    public static class Overrides extends Library implements Runnable {
        public void overridden(Token token) {}

        public void run() {
            new Token();
        }
    }

    public static class LoadsFirst implements Runnable {
        public void run() {
            Library.takeLate(new LateToken());
        }
    }

    /** Defines the named classes itself, and leaves the others to its parent. */
    static class ChildFirst extends ClassLoader {
        final List<String> own;

        ChildFirst(String... own) {
            this.own = List.of(own);
        }

        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!own.contains(name.substring(name.indexOf('$') + 1))) return super.loadClass(name, resolve);
            try (InputStream in = getResourceAsStream(name + ".class")) {
                byte[] bytes = in.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException error) {
                throw new ClassNotFoundException(name, error);
            }
        }
    }

    static void attempt(String label, java.util.concurrent.Callable<?> action) throws Exception {
        try {
            action.call();
            System.out.println(label + ": ran");
        } catch (LinkageError error) {
            System.out.println(label + ": " + error.toString().replaceFirst("(violation\\W+\\w+ \\w+).*", "$1")
                    .replaceFirst("loader LoaderConstraints", "loader"));
        }
    }

    static void run(String... own) throws Exception {
        attempt(List.of(own).toString(), () -> {
            Class<?> type = new ChildFirst(own).loadClass("LoaderConstraints$" + own[0]);
            ((Runnable) type.getConstructor().newInstance()).run();
            return null;
        });
    }

    public static void main(String[] args) throws Exception {
        new Token();
        for (String user : List.of("Calls", "Writes", "LoadsAfterwards", "Overrides")) {
            run(user);
            run(user, "Token");
            run(user, "Token", "Library");
        }
        run("LoadsFirst", "LateToken");
        try {
            Class.forName("LoaderConstraints$LateToken");
        } catch (LinkageError error) {
            System.out.println("the parent is bound too: " + error.getClass());
        }
    }
}
