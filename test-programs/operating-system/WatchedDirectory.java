// A watch service reports each kind of change, loses a deleted directory, and wakes on close.
// expect: clean
import static java.nio.file.StandardWatchEventKinds.*;

import java.nio.file.*;

public class WatchedDirectory {
    static void await(WatchService service, WatchEvent.Kind<Path> kind) throws Exception {
        for (boolean seen = false; !seen; ) {
            WatchKey key = service.take();
            for (WatchEvent<?> event : key.pollEvents()) {
                if (event.kind() != kind || seen) continue;
                System.out.println(kind + " " + event.context());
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
        await(service, ENTRY_CREATE);
        Files.writeString(file, "tea");
        await(service, ENTRY_MODIFY);
        Files.move(Files.createTempFile("replacement", null), file, StandardCopyOption.ATOMIC_MOVE);
        await(service, ENTRY_CREATE);
        Files.delete(file);
        await(service, ENTRY_DELETE);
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
