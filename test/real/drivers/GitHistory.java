import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.lib.PersonIdent;

/** JGit commits to a new repository, packs it, and reads its history. */
public class GitHistory {
    public static void main(String[] args) throws Exception {
        // JGit stores what it measures of the file system in the user's home.
        System.setProperty("user.home", Path.of("").toAbsolutePath().toString());
        Path folder = Files.createTempDirectory(Path.of(""), "repository");
        PersonIdent author = new PersonIdent("driver", "driver@localhost", Instant.EPOCH, ZoneOffset.UTC);
        try (Git git = Git.init().setDirectory(folder.toFile()).call()) {
            for (int i = 0; i < 3; i++) {
                Files.writeString(folder.resolve("stock.txt"), "tea\n".repeat(i + 1));
                git.add().addFilepattern(".").call();
                git.commit().setAuthor(author).setCommitter(author).setSign(false).setMessage("count " + i).call();
            }
            git.gc().call();
            git.log().call().forEach(commit -> System.out.println(commit.name() + " " + commit.getShortMessage()));
        }
    }
}
