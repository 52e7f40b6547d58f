import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.NIOFSDirectory;

/** Threads that write one Lucene index on disk, and then search it. */
public class LuceneCatalog {
    static final String[] WORDS = {"tea", "mug", "kettle", "spoon", "tray"};

    public static void main(String[] args) throws Exception {
        try (var directory = new NIOFSDirectory(Files.createTempDirectory(Path.of(""), "index"))) {
            try (var writer = new IndexWriter(directory, new IndexWriterConfig(new StandardAnalyzer()))) {
                Workers.run(3, worker -> {
                    for (int i = 0; i < 30; i++) {
                        Document document = new Document();
                        String text = WORDS[i % 5] + " and " + WORDS[i * worker % 3];
                        document.add(new TextField("text", text, Field.Store.YES));
                        writer.addDocument(document);
                    }
                    return null;
                });
                writer.forceMerge(1);
            }
            try (var reader = DirectoryReader.open(directory)) {
                IndexSearcher searcher = new IndexSearcher(reader);
                System.out.println(Workers.run(WORDS.length,
                        worker -> searcher.count(new TermQuery(new Term("text", WORDS[worker])))));
            }
        }
    }
}
