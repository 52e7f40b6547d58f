import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** Verifies each class of some jars, and prints how that ended and which classes it asked for. */
public class LinkAll extends URLClassLoader {
  private final Set<String> asked = new TreeSet<>();

  LinkAll(URL[] jars) {
    super(jars, getPlatformClassLoader());
  }

  @Override
  public Class<?> loadClass(String name) throws ClassNotFoundException {
    asked.add(name);
    return super.loadClass(name);
  }

  private void link(String name) throws ClassNotFoundException {
    String outcome = "linked";
    try {
      Class.forName(name, false, this).getDeclaredConstructors();
    } catch (LinkageError | SecurityException error) {
      outcome = error.getClass().getSimpleName();
    }
    System.out.println(name + " " + outcome + " " + String.join(" ", asked));
    asked.clear();
  }

  public static void main(String[] jars) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String jar : jars) urls.add(new File(jar).toURI().toURL());
    LinkAll loader = new LinkAll(urls.toArray(new URL[0]));
    for (String jar : jars) {
      try (JarFile file = new JarFile(jar)) {
        for (JarEntry entry : Collections.list(file.entries())) {
          String name = entry.getName();
          if (name.endsWith(".class") && !name.contains("-"))
            loader.link(name.substring(0, name.length() - ".class".length()).replace('/', '.'));
        }
      }
    }
  }
}
