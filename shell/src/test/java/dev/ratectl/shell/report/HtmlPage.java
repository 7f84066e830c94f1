package dev.ratectl.shell.report;

import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Reads a report's web page. */
public final class HtmlPage {
  private HtmlPage() {}

  /** The body is well-formed XML, so a strict parser shows whether any text became markup. */
  public static Document parse(String html) throws Exception {
    String body = html.substring(html.indexOf("<body>"), html.lastIndexOf("</html>"));
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(body)));
  }

  public static List<String> texts(Document page, String tag) {
    NodeList found = page.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength())
        .mapToObj(i -> found.item(i).getTextContent())
        .toList();
  }
}
