package gosh.server.ingest;

import gosh.engine.attribute.Attribute;
import gosh.engine.attribute.AttributeBuilder;
import gosh.engine.attribute.AttributeReader;
import gosh.engine.attribute.Attributes;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.context.ServerContext;
import gosh.server.wire.ChunkInput;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.Statuses;
import gosh.server.wire.TableMessage;
import gosh.server.wire.Times;
import gosh.v1.Embedding;
import gosh.v1.FeatureChunk;
import gosh.v1.SetAttributesHeader;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads attributes, and stores them with an embedding. */
public record AttributeUploads(ServerContext server) {
  /** Reads chunks until {@code chunks} gives null. The embedding stays the same version. */
  public Embedding store(
      SetAttributesHeader header,
      Supplier<@Nullable FeatureChunk> chunks,
      BooleanSupplier cancelled) {
    String id = Names.EMBEDDING.reference(header.getEmbedding()).id();
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    try (Upload upload = new Upload(server, cancelled);
        AttributeBuilder builder = new AttributeBuilder(upload.workers().space())) {
      read(header, chunks, builder, upload);
      return embeddings.edit(
          id,
          () -> {
            try (Lease<Embedding> now = server.embedding(header.getEmbedding());
                Draft draft = server.catalog().draft(upload.workers()::checkCancelled)) {
              now.contents()
                  .attributes()
                  .ifPresent(older -> builder.addOlder(older.table(), _ -> false));
              Attributes all = builder.build();
              draft.write(FileKind.ATTRIBUTES, all.sections());
              embeddings.amend(
                  id,
                  _ -> true,
                  old ->
                      old.toBuilder()
                          .clearAttributes()
                          .addAllAttributes(all.columns().stream().map(Attribute::name).toList())
                          .setAttributeTime(Times.now())
                          .build(),
                  draft);
              return embeddings.get(id).description();
            }
          });
    }
  }

  private void read(
      SetAttributesHeader header,
      Supplier<@Nullable FeatureChunk> chunks,
      AttributeBuilder builder,
      Upload upload) {
    try (Lease<Embedding> owner = server.embedding(header.getEmbedding())) {
      Contents contents = owner.contents();
      AttributeReader reader =
          new AttributeReader(
              builder,
              contents.ids(),
              contents.sides(),
              new IdLookup(owner.description().getName(), contents.ids(), contents::sides)
                  .side(header.getSide()),
              upload.limited(
                  ReadMessages.options(
                      gosh.v1.ReadOptions.getDefaultInstance(), owner.description())));
      FeatureChunk first = chunks.get();
      if (first == null) {
        throw Statuses.invalid("the upload holds no attributes");
      } else if (first.hasFile()) {
        ChunkInput input =
            new ChunkInput(
                first.getFile(),
                () -> Optional.ofNullable(chunks.get()).map(FeatureChunk::getFile).orElse(null),
                server.limits());
        reader.read(input, input.label(), upload.workers());
        input.drainOr(() -> {});
        return;
      }
      long bytes = 0;
      long rows = 0;
      for (FeatureChunk chunk = first; chunk != null; chunk = chunks.get()) {
        bytes += chunk.getSerializedSize();
        server.limits().checkUpload(bytes);
        reader.add(new TableMessage(chunk.getTable(), rows));
        rows += chunk.getTable().getRowCount();
      }
    }
  }
}
