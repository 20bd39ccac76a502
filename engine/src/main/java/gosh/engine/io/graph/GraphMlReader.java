package gosh.engine.io.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.source.BlockStream;
import gosh.engine.io.text.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Locale;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads GraphML, nested graphs included. It follows no DTD, so it loads and expands no entity. */
final class GraphMlReader {
  private static final int MAX_DEPTH = 100;

  private final IncomingGraph incoming;
  private final EdgeSink sink;
  private final XMLStreamReader xml;
  private int depth;
  private long bytesSinceEvent;
  private boolean sawGraph;
  private String weightKey = "";
  private String defaultWeight = "";
  private String labelKey = "";

  private GraphMlReader(InputStream in, IncomingGraph incoming) throws XMLStreamException {
    this.incoming = incoming;
    this.sink = new EdgeSink(incoming);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // The JDK counts each &amp; against its limits on entities, which large files would pass.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxElementDepth", 0);
    this.xml = factory.createXMLStreamReader(new InputStreamReader(new Bounded(in), UTF_8));
  }

  static void read(TextInput text, IncomingGraph incoming) {
    TextInput.Position start = text.start();
    while (text.line(start).isBlank() && text.after(start).offset() > start.offset()) {
      start = text.after(start);
    }
    long linesBefore = start.line() - 1;
    try {
      GraphMlReader reader = new GraphMlReader(text.from(start), incoming);
      try {
        reader.readDocument();
      } catch (GoshException e) {
        throw Problems.atLine(linesBefore + reader.xml.getLocation().getLineNumber(), e);
      }
    } catch (XMLStreamException e) {
      String message = String.valueOf(e.getMessage());
      String cause = message.substring(message.lastIndexOf('\n') + 1).replace("Message: ", "");
      long line = linesBefore + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber());
      throw Problems.atLine(line, Problems.bad("bad XML: " + Problems.printable(cause, 200)));
    }
  }

  private void readDocument() throws XMLStreamException {
    if (!nextChild(0) || !xml.getLocalName().equals("graphml")) {
      throw Problems.expected("the element graphml", xml.hasName() ? xml.getLocalName() : "");
    }
    while (nextChild(1)) {
      if (xml.getLocalName().equals("key")) {
        readKey();
      } else if (xml.getLocalName().equals("graph")) {
        if (sawGraph) {
          throw Problems.bad("a second graph starts here; save each in a file of its own");
        }
        sawGraph = true;
        readGraph();
      }
    }
    while (xml.hasNext()) {
      next();
    }
    sink.flush();
  }

  private void readKey() throws XMLStreamException {
    String id = attribute("id");
    String name = attribute("attr.name").isEmpty() ? id : attribute("attr.name");
    String lower = name.toLowerCase(Locale.ROOT);
    String domain = attribute("for");
    if (!domain.equals("edge")
        && (lower.equals("label") || (lower.equals("name") && labelKey.isEmpty()))) {
      labelKey = domain.equals("graph") ? labelKey : id;
    }
    boolean forEdges = domain.equals("edge") || domain.equals("all") || domain.isEmpty();
    if (forEdges && name.equalsIgnoreCase(incoming.options.weightAttribute())) {
      // NetworkX declares one key for whole weights and another for fractions.
      weightKey += " " + id + " ";
      incoming.weightColumn = name;
      for (int level = depth; nextChild(level); ) {
        defaultWeight = xml.getLocalName().equals("default") ? text() : defaultWeight;
      }
    }
  }

  private void readGraph() throws XMLStreamException {
    boolean directed = attribute("edgedefault").equals("directed");
    for (int level = depth; nextChild(level); sink.flushIfFull()) {
      switch (xml.getLocalName()) {
        case "node" -> readNode();
        case "edge" -> readEdge(directed);
        case "hyperedge" -> throw Problems.bad("a hyperedge is not an edge between two vertices");
        default -> {}
      }
    }
  }

  private void readNode() throws XMLStreamException {
    String id = required("id");
    sink.batch.addVertex(sink.batch.key(id));
    for (int level = depth; nextChild(level); ) {
      if (xml.getLocalName().equals("graph")) {
        readGraph();
      } else if (!labelKey.isEmpty() && attribute("key").equals(labelKey)) {
        String label = text();
        if (Boolean.TRUE.equals(incoming.options.labelIds)) {
          incoming.label(id, label);
        } else if (incoming.options.labelIds == null && !label.equals(id)) {
          incoming.notices.add(
              "labels", "vertices are named by their ids; `label_ids=true` takes their labels");
        }
      }
    }
  }

  private void readEdge(boolean directedByDefault) throws XMLStreamException {
    String source = required("source");
    String target = required("target");
    String stated = attribute("directed");
    boolean directed = stated.isEmpty() ? directedByDefault : stated.equals("true");
    if (directed) {
      sink.declaredArc();
    }
    String weight = defaultWeight;
    for (int level = depth; nextChild(level); ) {
      weight =
          weightKey.contains(" " + attribute("key") + " ") && !attribute("key").isEmpty()
              ? text()
              : weight;
    }
    sink.add(sink.batch.key(source), sink.batch.key(target), weight, !directed);
  }

  /** Moves to the next child of the open element at a depth, or else to that element's end. */
  private boolean nextChild(int level) throws XMLStreamException {
    while (depth >= level && xml.hasNext()) {
      if (next() == START_ELEMENT && depth == level + 1) {
        return true;
      }
    }
    return false;
  }

  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int level = depth; depth >= level; ) {
      int event = next();
      if (event == CHARACTERS || event == CDATA) {
        checkLength(text.append(xml.getText()).length());
      }
    }
    return text.toString().strip();
  }

  private int next() throws XMLStreamException {
    int event = xml.next();
    bytesSinceEvent = 0;
    depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
    if (depth > MAX_DEPTH) {
      throw Problems.tooLarge("elements are nested over the limit of " + MAX_DEPTH + " deep");
    }
    return event;
  }

  private String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  private String required(String name) {
    String value = attribute(name);
    if (value.isEmpty()) {
      throw Problems.bad("the " + xml.getLocalName() + " has no " + name);
    }
    return value;
  }

  private static void checkLength(long bytes) {
    if (bytes > TextInput.MAX_LINE_BYTES) {
      throw Problems.tooLarge(
          "a tag, a comment or a value is over the limit of "
              + TextInput.MAX_LINE_BYTES
              + " bytes");
    }
  }

  /** The parser holds a whole tag or comment on the heap, and has no limit of its own for that. */
  private final class Bounded extends BlockStream {
    private final InputStream source;

    Bounded(InputStream source) {
      this.source = source;
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      int count = source.read(into, at, length);
      bytesSinceEvent += count;
      checkLength(bytesSinceEvent);
      return count;
    }
  }
}
