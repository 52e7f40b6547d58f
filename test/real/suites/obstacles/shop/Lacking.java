package shop;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;

/** What racecheck cannot do. */
public final class Lacking {
    /** Its class cannot be initialized without drawing. */
    public static final class Logo {
        static {
            draw();
        }

        public static void show() {}
    }

    private Lacking() {}

    public static void draw() {
        new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB).createGraphics().fillOval(0, 0, 8, 8);
    }

    public static void loadLibrary() {
        try {
            File library = File.createTempFile("libfast", ".so", new File("."));
            library.deleteOnExit();
            System.load(library.getAbsolutePath());
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    public static boolean hasLibrary() {
        try {
            loadLibrary();
            return true;
        } catch (Throwable absent) {
            return false;
        }
    }
}
