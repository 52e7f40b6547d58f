// Two threads can both find that a loader lacks a class, and the second to define it gets a LinkageError.
// expect: failure
import java.io.IOException;
import java.io.InputStream;

public class LoaderWithoutLock extends ClassLoader {
    static class Part {}

    void ensure(String name, byte[] bytes) {
        if (findLoadedClass(name) == null) defineClass(name, bytes, 0, bytes.length);
    }

    public static void main(String[] args) throws IOException {
        String name = "LoaderWithoutLock$Part";
        try (InputStream file = getSystemResourceAsStream(name + ".class")) {
            byte[] bytes = file.readAllBytes();
            LoaderWithoutLock loader = new LoaderWithoutLock();
            new Thread(() -> loader.ensure(name, bytes)).start();
            loader.ensure(name, bytes);
        }
    }
}
