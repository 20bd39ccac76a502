package gosh.server.ingest;

import gosh.engine.evaluate.LabelFile;
import gosh.engine.io.ReadOptions;
import gosh.server.catalog.Contents;
import gosh.server.context.ServerContext;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.TableMessage;
import gosh.v1.Embedding;
import java.util.stream.IntStream;

/** Reads the labels that a request holds. */
public final class LabelUploads {
  private LabelUploads() {}

  /** Returns the vertex and the class of each label, in any of their forms. */
  public static LabelFile.Pairs read(
      ServerContext server, gosh.v1.Labels labels, Embedding owner, Contents contents) {
    return read(server, labels, owner, contents, false);
  }

  /**
   * With {@code skipUnknown}, a listed id that is no vertex is -1, provided that some are vertices.
   */
  public static LabelFile.Pairs read(
      ServerContext server,
      gosh.v1.Labels labels,
      Embedding owner,
      Contents contents,
      boolean skipUnknown) {
    ReadOptions options = ReadMessages.options(gosh.v1.ReadOptions.getDefaultInstance(), owner);
    if (labels.hasFile()) {
      try (Upload upload = new Upload(server, () -> false)) {
        return LabelFile.read(
            labels.getFile().getData().newInput(),
            labels.getFile().getFileName(),
            contents.ids(),
            upload.limited(options),
            upload.workers());
      }
    } else if (labels.hasTable()) {
      return LabelFile.read(new TableMessage(labels.getTable(), 0), contents.ids(), options);
    }
    IdList listed = new IdList("labels.ids", labels.getIds());
    listed.checkLength("labels.classes", labels.getClassesCount());
    IdLookup lookup = new IdLookup(owner.getName(), contents.ids(), contents::sides);
    lookup.skippingUnknown(skipUnknown);
    int[] vertices = lookup.vertices(listed, null);
    if (vertices.length > 0 && IntStream.of(vertices).allMatch(vertex -> vertex < 0)) {
      return read(server, labels, owner, contents, false);
    }
    return new LabelFile.Pairs(vertices, labels.getClassesList());
  }
}
