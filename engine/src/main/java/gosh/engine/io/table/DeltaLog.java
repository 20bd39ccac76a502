package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonStreamParser;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.PqList;
import dev.hardwood.row.PqMap;
import dev.hardwood.row.StructAccessor;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.source.Folder;
import gosh.engine.io.source.HivePaths;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replays the log of a Delta table, from its latest checkpoint on, to find the files that make up
 * its latest version. Delta Kernel would do this too, but its only ready engine needs Hadoop.
 */
final class DeltaLog {
  private static final Pattern COMMIT = Pattern.compile("0*(\\d{1,18})\\.json");
  private static final Pattern CHECKPOINT =
      Pattern.compile("0*(\\d{1,18})\\.checkpoint(?:\\.\\d{10}\\.0*(\\d{1,9}))?\\.parquet");
  private static final int NEWEST_READER = 3;

  /** These change nothing that is read here, or are refused where a file uses them. */
  private static final Set<String> KNOWN_FEATURES =
      Set.of(
          "columnMapping deletionVectors timestampNtz typeWidening typeWidening-preview v2Checkpoint vacuumProtocolCheck variantType variantType-preview"
              .split(" ", -1));

  private static final String REWRITE =
      "; write its rows to plain Parquet, or upload them as a frame";

  private final Folder folder;
  private final String root;
  private final ReadLimits limits;
  // The actions that added the files, by path.
  private final Map<String, JsonObject> live = new TreeMap<>();
  private final SequencedMap<String, String> schema = new LinkedHashMap<>();
  private final Set<String> features = new TreeSet<>();
  private long readerVersion;

  private DeltaLog(Folder folder, String root, ReadLimits limits) {
    this.folder = folder;
    this.root = root;
    this.limits = limits;
  }

  /**
   * Recognises the folders in which a log, and not the listing, says which files hold the table.
   */
  static Folder.Catalog catalog(ReadLimits limits) {
    return folder -> {
      List<String> roots =
          folder.names().stream()
              .filter(name -> name.matches("(.*/)?_delta_log/[^/]+"))
              .map(name -> name.substring(0, name.lastIndexOf("_delta_log/")))
              .distinct()
              .toList();
      if (roots.size() > 1) {
        throw Problems.bad("it holds several Delta tables; give the folder of one");
      } else if (roots.isEmpty()
          && folder.names().stream()
              .anyMatch(
                  name ->
                      name.matches(
                          "(.*/)?(metadata/[^/]*\\.metadata\\.json(\\.gz)?|\\.hoodie/.*)"))) {
        throw Problems.bad(
            "this is an Iceberg or a Hudi table, whose files may hold deleted rows, and Gosh does not read its log"
                + REWRITE);
      }
      return roots.isEmpty() ? null : new DeltaLog(folder, roots.getFirst(), limits).liveFiles();
    };
  }

  private List<Folder.Member> liveFiles() {
    replay();
    features.removeAll(KNOWN_FEATURES);
    if (readerVersion > NEWEST_READER || !features.isEmpty()) {
      throw Problems.bad(
          "this Delta table needs a reader of version %d with the features %s%s"
              .formatted(readerVersion, Problems.printable(features.toString()), REWRITE));
    } else if (live.isEmpty()) {
      throw Problems.bad("this Delta table has no rows");
    }
    Set<String> present = Set.copyOf(folder.names());
    return Unpacker.guarded(
        "Delta log",
        () ->
            live.entrySet().stream()
                .map(file -> member(file.getKey(), file.getValue(), present))
                .toList());
  }

  /** Only files within the folder are read, whatever paths the log names. */
  private Folder.Member member(String path, JsonObject add, Set<String> present) {
    String name = root + path;
    if (add.get("deletionVector") instanceof JsonObject) {
      throw Problems.bad(
          "this Delta table marks deleted rows in deletion vectors, which Gosh does not read; run REORG TABLE ... APPLY (PURGE) on it first");
    } else if (!present.contains(name)) {
      throw Problems.bad(
          "the Delta log names " + Problems.quote(path) + ", which is not in the folder");
    }
    SequencedMap<String, String> columns = new LinkedHashMap<>();
    schema.forEach(
        (column, stored) -> {
          if (add.get("partitionValues") instanceof JsonObject partition && partition.has(stored)) {
            columns.put(
                column,
                partition.get(stored).isJsonNull() ? "" : partition.get(stored).getAsString());
          }
        });
    return new Folder.Member(name, columns, schema);
  }

  private void replay() {
    String log = root + "_delta_log/";
    TreeMap<Long, String> commits = new TreeMap<>();
    Map<String, List<String>> pieces = new HashMap<>();
    List<String> checkpoint = List.of();
    long version = -1;
    for (String name :
        folder.names().stream().filter(name -> name.startsWith(log)).sorted().toList()) {
      Matcher commit = COMMIT.matcher(name.substring(log.length()));
      Matcher piece = CHECKPOINT.matcher(name.substring(log.length()));
      if (commit.matches()) {
        commits.put(Long.valueOf(commit.group(1)), name);
      } else if (piece.matches()) {
        // A checkpoint in several files counts once all of them are there.
        List<String> found =
            pieces.computeIfAbsent(piece.group(1) + " " + piece.group(2), _ -> new ArrayList<>());
        found.add(name);
        if (piece.group(2) == null || found.size() == Integer.parseInt(piece.group(2))) {
          checkpoint = found;
          version = Long.parseLong(piece.group(1));
        }
      }
    }
    checkpoint.forEach(
        name ->
            folder.read(
                Folder.Member.plain(name),
                input -> input.asFile(limits.tempDir(), this::readCheckpoint)));
    for (var commit : commits.tailMap(version, false).entrySet()) {
      if (commit.getKey() != ++version) {
        throw Problems.bad(
            "the Delta log lacks version "
                + version
                + ", and any checkpoint after it that Gosh reads"
                + REWRITE);
      }
      folder.read(Folder.Member.plain(commit.getValue()), this::readCommit);
    }
  }

  private void readCommit(SourceFile input) {
    apply(new JsonStreamParser(new InputStreamReader(input.stream, UTF_8)));
  }

  /** A checkpoint has the actions that commits have, one in each row. */
  private void readCheckpoint(Path file) throws IOException {
    try (ParquetTable table = new ParquetTable(file);
        RowReader rows =
            Unpacker.guarded(
                "Parquet",
                () ->
                    table.rows(
                        table.names().stream()
                            .filter(name -> name.matches("add|sidecar|metaData|protocol"))
                            .toList()))) {
      apply(
          Stream.generate(
                  () ->
                      Unpacker.guarded(
                          "Parquet",
                          () -> {
                            if (!rows.hasNext()) {
                              return JsonNull.INSTANCE;
                            }
                            rows.next();
                            return json(rows);
                          }))
              .takeWhile(JsonElement::isJsonObject)
              .iterator());
    }
  }

  private static JsonElement json(@Nullable Object value) {
    JsonObject object = new JsonObject();
    JsonArray array = new JsonArray();
    switch (value) {
      case StructAccessor record ->
          IntStream.range(0, record.getFieldCount())
              .filter(field -> !record.getFieldName(field).startsWith("stats"))
              .forEach(
                  field -> object.add(record.getFieldName(field), json(record.getValue(field))));
      case PqMap map ->
          map.getEntries()
              .forEach(entry -> object.add(entry.getStringKey(), json(entry.getValue())));
      case PqList list -> list.values().forEach(item -> array.add(json(item)));
      case null, default -> {
        return value == null ? JsonNull.INSTANCE : new JsonPrimitive(value.toString());
      }
    }
    return value instanceof PqList ? array : object;
  }

  private void apply(Iterator<JsonElement> actions) {
    Map<String, JsonObject> added = new HashMap<>();
    Unpacker.guarded(
        "Delta log",
        () -> {
          actions.forEachRemaining(action -> apply(action.getAsJsonObject(), added));
          return true;
        });
    // One commit may add a file again and remove it as it was, in either order.
    live.putAll(added);
  }

  private void apply(JsonObject action, Map<String, JsonObject> added) {
    if (action.get("add") instanceof JsonObject add) {
      add.remove("stats");
      added.put(HivePaths.unescape(add.get("path").getAsString()), add);
    } else if (action.get("remove") instanceof JsonObject remove) {
      live.remove(HivePaths.unescape(remove.get("path").getAsString()));
    } else if (action.get("sidecar") instanceof JsonObject) {
      throw Problems.bad(
          "this Delta checkpoint is kept in sidecar files, which Gosh does not read" + REWRITE);
    } else if (action.get("protocol") instanceof JsonObject protocol) {
      readerVersion = protocol.get("minReaderVersion").getAsLong();
      features.clear();
      if (protocol.get("readerFeatures") instanceof JsonArray named) {
        named.forEach(feature -> features.add(feature.getAsString()));
      }
    } else if (action.get("metaData") instanceof JsonObject table) {
      schema.clear();
      for (JsonElement field :
          JsonParser.parseString(table.get("schemaString").getAsString())
              .getAsJsonObject()
              .getAsJsonArray("fields")) {
        // With column mapping, files know each column by a name that survives renaming.
        JsonElement name = field.getAsJsonObject().get("name");
        JsonElement stored =
            field.getAsJsonObject().get("metadata") instanceof JsonObject metadata
                ? metadata.get("delta.columnMapping.physicalName")
                : null;
        schema.put(name.getAsString(), Objects.requireNonNullElse(stored, name).getAsString());
      }
    }
  }
}
