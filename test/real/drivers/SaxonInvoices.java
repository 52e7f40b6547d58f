import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.transform.Templates;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.TransformerFactoryImpl;

/** One XSLT stylesheet, compiled by Saxon and shared by threads that use the JDK's XML parser. */
public class SaxonInvoices {
    public static void main(String[] args) throws Exception {
        Templates totals = new TransformerFactoryImpl().newTemplates(new StreamSource(new StringReader("""
                <xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
                  <xsl:template match="/invoice">
                    <totals>
                      <xsl:for-each-group select="line" group-by="@kind">
                        <total kind="{upper-case(@kind)}" sum="{sum(current-group()/@price)}"/>
                      </xsl:for-each-group>
                    </totals>
                  </xsl:template>
                </xsl:stylesheet>
                """)));
        Workers.run(3, worker -> {
            String invoice = "<invoice><line kind='tea' price='2.5'/><line kind='mug' price='7'/>"
                    + "<line kind='tea' price='" + worker + "'/></invoice>";
            StringWriter out = new StringWriter();
            totals.newTransformer().transform(new StreamSource(new StringReader(invoice)), new StreamResult(out));
            return out.toString();
        }).forEach(System.out::println);
    }
}
