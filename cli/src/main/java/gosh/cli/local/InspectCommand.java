package gosh.cli.local;

import gosh.cli.console.FlagSpelling;
import gosh.cli.console.Json;
import gosh.cli.console.Subcommand;
import gosh.cli.flags.MachineFlags;
import gosh.cli.flags.ReadFlags;
import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.GraphStatistics;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.io.SafeText;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.graph.ReadReport;
import gosh.kernels.memory.HostMemory;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Counts a graph's vertices and edges, and tells how its file was read. */
@Command(description = "Counts a graph's vertices and edges, and tells how its file was read.")
public final class InspectCommand extends Subcommand {
  private static final int SHOWN_IDS = 5;

  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "A graph file, or - for standard input.")
  private Path input;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Mixin private ReadFlags reading;

  @Override
  public void run() {
    Workers workers =
        new Workers(Runtime.getRuntime().availableProcessors())
            .within(
                MachineFlags.space(
                    HostMemory.available(), Path.of(System.getProperty("java.io.tmpdir"))));
    try (LoadedGraph loaded = reading.read(input, workers)) {
      loaded.report().notices().forEach(this::notice);
      Map<String, Object> facts = facts(loaded, workers.space());
      if (json) {
        Json result = new Json();
        facts.forEach(result::put);
        out()
            .println(
                result.put(
                    "notices",
                    loaded.report().notices().stream().map(FlagSpelling::respell).toList()));
      } else {
        facts.forEach((name, value) -> print(name.replace('_', ' '), text(value)));
      }
    }
  }

  private static Map<String, Object> facts(LoadedGraph loaded, Space space) {
    Graph graph = loaded.graph();
    ReadReport report = loaded.report();
    GraphStatistics statistics = GraphStatistics.of(graph, space);
    List<String> firstIds = new ArrayList<>();
    for (int vertex = 0; vertex < Math.min(SHOWN_IDS, graph.vertexCount()); vertex++) {
      firstIds.add(loaded.ids().id(vertex));
    }
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("vertices", graph.vertexCount());
    facts.put("edges", graph.edgeCount());
    facts.put("directed", graph.isDirected());
    facts.put("weighted", graph.isWeighted());
    Sides sides = graph.sides();
    facts.put("bipartite", sides != null);
    if (sides != null) {
      facts.put("left_vertices", sides.size(Side.LEFT));
      facts.put("right_vertices", sides.size(Side.RIGHT));
    }
    Features features = graph.features();
    if (features != null) {
      facts.put("described_vertices", features.described().count());
      facts.put("features", features.columnCount());
    }
    Events events = graph.events();
    if (events != null) {
      facts.put("events", events.count());
      facts.put("relations", events.relations().size());
    }
    facts.put("duplicates", report.duplicates());
    facts.put("loops", report.loops());
    facts.put("isolated_vertices", statistics.isolatedVertices());
    facts.put("components", statistics.components());
    facts.put("largest_component", statistics.largestComponent());
    facts.put("max_degree", statistics.maxDegree());
    facts.put("integer_ids", loaded.ids().allIntegers());
    facts.put("first_ids", firstIds);
    facts.put("format", report.format());
    facts.put("compression", report.compression());
    facts.put("encoding", report.encoding());
    facts.put("delimiter", report.delimiter());
    facts.put("header", report.header());
    facts.put("columns", report.columns());
    facts.put("source_column", report.sourceColumn());
    facts.put("target_column", report.targetColumn());
    facts.put("weight_column", report.weightColumn());
    facts.put("time_column", report.timeColumn());
    facts.put("relation_column", report.relationColumn());
    facts.put("left_out", report.leftOut());
    if (features != null) {
      facts.put("feature_columns", report.featureColumns());
    }
    facts.put("summary", report.summary());
    return facts;
  }

  private static String text(Object value) {
    return switch (value) {
      case Boolean yes -> yes ? "yes" : "no";
      case List<?> items -> String.join(", ", items.stream().map(String::valueOf).toList());
      case Map<?, ?> columns ->
          text(
              columns.entrySet().stream()
                  .limit(20)
                  .map(each -> each.getKey() + " (" + each.getValue() + ")")
                  .toList());
      default -> value.toString();
    };
  }

  private void print(String name, String text) {
    if (!text.isEmpty()) {
      out().printf("%-18s %s%n", name, SafeText.shown(text));
    }
  }
}
