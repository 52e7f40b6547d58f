package racecheck.maven;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Counts the tests in the XML reports that one goal writes. The folder may hold older ones. */
final class TestReports {
    private final File folder;
    private final Map<File, Long> earlier = new HashMap<>();
    private int cases;
    private int skipped;
    private int failed;

    TestReports(File folder) {
        this.folder = folder;
        for (File report : reports()) earlier.put(report, report.lastModified());
    }

    int run() {
        return cases - skipped;
    }

    int failed() {
        return failed;
    }

    void readNew() {
        for (File report : reports()) {
            if (Long.valueOf(report.lastModified()).equals(earlier.get(report))) continue;
            try (InputStream input = new FileInputStream(report)) {
                count(XMLInputFactory.newInstance().createXMLStreamReader(input));
            } catch (IOException | XMLStreamException e) {
                System.err.println("racecheck: warning: cannot count all the tests in " + report + ": " + e.getMessage());
            }
        }
    }

    private File[] reports() {
        File[] files = folder.listFiles((parent, name) -> name.startsWith("TEST-") && name.endsWith(".xml"));
        return files == null ? new File[0] : files;
    }

    /** The totals at the top of a report are wrong for nested classes, so the elements are counted. */
    private void count(XMLStreamReader reader) throws XMLStreamException {
        while (reader.hasNext()) {
            if (reader.next() != XMLStreamReader.START_ELEMENT) continue;
            String element = reader.getLocalName();
            if (element.equals("testcase")) cases++;
            else if (element.equals("skipped")) skipped++;
            else if (element.equals("failure") || element.equals("error")) failed++;
        }
    }
}
