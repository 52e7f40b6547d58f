// A watch service reports each kind of change, loses a deleted directory, and wakes on close.
// expect: clean
import static java.nio.file.StandardWatchEventKinds.*;

import java.nio.file.*;

public class WatchedDirectory {
    static void await(WatchService service, String change, WatchEvent.Kind<Path> kind) throws Exception {
        for (boolean seen = false; !seen; ) {
            WatchKey key = service.take();
            for (WatchEvent<?> event : key.pollEvents()) {
                if (event.kind() != kind || seen) continue;
                System.out.println(change + " " + event.context());
                seen = true;
            }
            key.reset();
        }
    }

    public static void main(String[] args) throws Exception {
        Path directory = Files.createTempDirectory("watched");
        Path file = directory.resolve("a-name-of-more-than-sixteen-bytes.txt");
        WatchService service = directory.getFileSystem().newWatchService();
        WatchKey key = directory.register(service, ENTRY_CREATE);
        System.out.println(key == directory.register(service, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE));
        Files.createFile(file);
        await(service, "created", ENTRY_CREATE);
        Files.writeString(file, "tea");
        await(service, "written", ENTRY_MODIFY);
        Files.move(Files.createTempFile("replacement", null), file, StandardCopyOption.ATOMIC_MOVE);
        // The library for macOS compares listings, in which the name was there all along.
        await(service, "replaced", System.getProperty("os.name").equals("Linux") ? ENTRY_CREATE : ENTRY_MODIFY);
        Files.delete(file);
        await(service, "deleted", ENTRY_DELETE);
        Files.delete(directory);
        while (key.isValid()) Thread.sleep(10);

        Thread waiter = new Thread(() -> {
            try {
                while (true) service.take();
            } catch (ClosedWatchServiceException | InterruptedException e) {
                System.out.println(e.getClass().getSimpleName());
            }
        });
        waiter.start();
        service.close();
        waiter.join();
    }
}
