// Parts of the JDK that libraries use in passing: images, preferences, the user's ids, JFR's probe.
// expect: clean
import com.sun.security.auth.module.UnixSystem;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.*;
import java.nio.file.*;
import java.util.Comparator;
import java.util.prefs.Preferences;
import javax.imageio.ImageIO;
import jdk.jfr.FlightRecorder;

public class HeadlessServices {
    static void images() throws IOException {
        System.out.println(Color.ORANGE.darker() + " " + new Rectangle(1, 2, 3, 4).union(new Rectangle(9, 9)));
        BufferedImage image = new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB);
        image.setRGB(1, 0, Color.PINK.getRGB());
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(image, "png", png);
        System.out.println(new Color(ImageIO.read(new ByteArrayInputStream(png.toByteArray())).getRGB(1, 0)));
    }

    static void preferences() throws Exception {
        Path root = Files.createTempDirectory("preferences");
        System.setProperty("java.util.prefs.userRoot", root.toString());
        Files.createDirectories(root.resolve(".java/.userPrefs"));
        Preferences node = Preferences.userRoot().node("shop");
        node.put("drink", "tea");
        node.flush();
        System.out.println(Files.readString(root.resolve(".java/.userPrefs/shop/prefs.xml")).contains("tea"));
        try (var files = Files.walk(root)) {
            files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
    }

    public static void main(String[] args) throws Exception {
        System.setProperty("java.awt.headless", "true");
        images();
        preferences();
        UnixSystem user = new UnixSystem();
        System.out.println(user.getUsername() + " " + user.getUid() + " " + user.getGid());
        // Either answer is right, but asking must not end the run.
        FlightRecorder.isAvailable();
        // The preferences' shutdown hook would write to the deleted folder.
        Runtime.getRuntime().halt(0);
    }
}
