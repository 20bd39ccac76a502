package gosh.cli.remote;

import gosh.cli.console.ProgressPrinter;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.cli.local.InputGuard;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteGraph;
import gosh.engine.GoshException;
import gosh.v1.Graph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * A command that asks about an embedding: one on a server, or one that it makes from a file itself.
 */
abstract class EmbeddingCommand extends RemoteCommand {
  private static final String OWN_NAME = "graph";

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "EMBEDDING",
      description = "The embedding's name. Leave it out with --graph.")
  private @Nullable String name;

  @Option(
      names = "--graph",
      paramLabel = "FILE",
      description =
          "Answers straight from this file, with no server. The flags of embed say how to read and train.")
  private @Nullable Path graph;

  @Mixin TrainingFlags training;
  @Mixin private ReadFlags reading;
  @Mixin private MachineFlags machine;

  /**
   * Returns whether the answer needs trained vectors, in a graph with times or relations or in one
   * without.
   */
  boolean needsVectors(boolean ofEvents) {
    return true;
  }

  /** Returns the file that it writes, if any. */
  @Nullable Path output() {
    return null;
  }

  final RemoteEmbedding embedding(GoshClient client) {
    return client.embedding(graph != null || name == null ? OWN_NAME : name);
  }

  /**
   * Returns the words after the embedding's name. With a file there is no name, so the first is one
   * too.
   */
  final List<String> operands(List<String> later) {
    return graph == null || name == null
        ? later
        : Stream.concat(Stream.of(name), later.stream()).toList();
  }

  @Override
  final void connectAndRun() throws IOException {
    Path file = graph;
    if (file == null && name == null) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "give the name of an embedding, or --graph FILE");
    } else if (file == null
        && (reading.isGiven()
            || !training.toMessage().toBuilder()
                .clearSeed()
                .build()
                .equals(gosh.v1.TrainingOptions.getDefaultInstance()))) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "the flags for reading and training go with --graph");
    } else if (file == null) {
      super.connectAndRun();
      return;
    }
    Path output = output();
    if (output != null) {
      InputGuard.check(
          output, Stream.concat(Stream.of(file), reading.features().stream()).toList());
    }
    try (PrivateServer server = new PrivateServer(machine, err())) {
      RemoteGraph uploaded = server.client().upload(OWN_NAME, reading.source(file));
      Graph found = uploaded.description();
      err().println(found.getReport().getSummary());
      found.getReport().getNoticesList().forEach(this::notice);
      boolean trains =
          needsVectors(found.getEventCount() > 0) || found.getDescribedVertexCount() > 0;
      try (ProgressPrinter printer = new ProgressPrinter(err())) {
        JobCommand.await(
            uploaded.embed(
                OWN_NAME,
                trains
                    ? training.toMessage()
                    : training.toMessage().toBuilder()
                        .setEpochs(0)
                        .setDimension(4)
                        .setNoCoarsening(true)
                        .build()),
            printer);
      }
      run(server.client());
    }
  }
}
