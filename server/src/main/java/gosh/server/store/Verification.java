package gosh.server.store;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.v1.Embedding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What reading every stored file has found.
 *
 * @param damage a sentence for each file that is damaged or missing
 * @param notices a sentence for each other thing that an operator should know
 */
public record Verification(long files, long bytes, List<String> damage, List<String> notices) {
  /** Checks a data folder. It changes nothing and takes no lock, so a server may be using it. */
  public static Verification of(Path root) {
    if (!Files.isRegularFile(root.resolve("FORMAT"))) {
      throw new GoshException(
          Kind.NOT_FOUND, root + " is not a data folder: it has no FORMAT file");
    }
    try {
      return new Pass(root).run();
    } catch (IOException e) {
      throw new GoshException(
          Kind.BAD_INPUT, "cannot read " + root + ": " + DataFolder.reason(e), e);
    }
  }

  private static final class Pass {
    private final Path root;
    private final List<String> damage = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    // For each blob that a record names, those records.
    private final Map<Path, List<Path>> users = new TreeMap<>();
    private long files;
    private long bytes;

    Pass(Path root) {
      this.root = root;
    }

    Verification run() throws IOException {
      if (DataFolder.formatOf(root) == 0) {
        damage.add("FORMAT is damaged: it names no format");
      }
      for (Path job : list("jobs")) {
        faultOf(job).filter(_ -> Files.exists(job)).ifPresent(fault -> report(job, fault));
      }
      List<Path> present = list(Blobs.AREA);
      for (String area : List.of("graphs", "embeddings", DataFolder.KEPT)) {
        list(area).forEach(this::checkRecord);
      }
      DataFolder.lostNames(root)
          .forEach(
              (name, file) ->
                  damage.add(
                      "%s was set aside as damaged/%s, and has not been stored again"
                          .formatted(name, file)));
      users.forEach(this::checkBlob);
      for (Path blob : present) {
        if (!users.containsKey(blob)
            && !Files.exists(DataFolder.markOf(root, blob))
            && Files.exists(blob)) {
          notices.add(
              "no record names %s%s, so the next start sets it aside"
                  .formatted(
                      root.relativize(blob),
                      faultOf(blob).map(fault -> ", and " + fault).orElse("")));
        }
      }
      if (!list("damaged").isEmpty()) {
        notices.add(
            "damaged/ holds %d files that were set aside".formatted(list("damaged").size()));
      }
      return new Verification(files, bytes, damage, notices);
    }

    private void checkRecord(Path record) {
      Optional<String> fault = faultOf(record);
      try {
        if (fault.isEmpty()) {
          blobsOf(record)
              .forEach(blob -> users.computeIfAbsent(blob, _ -> new ArrayList<>()).add(record));
          if (hasLostItsGraph(record)) {
            fault = Optional.of("it has lost its graph, and only serves its vectors");
          }
        }
      } catch (DamagedFileException | IOException e) {
        fault = Optional.of(String.valueOf(e.getMessage()));
      }
      fault.filter(_ -> Files.exists(record)).ifPresent(found -> report(record, found));
    }

    private static boolean hasLostItsGraph(Path record) throws IOException {
      VersionRecord stored = VersionRecord.parse(Records.idOf(record), Records.read(record));
      return record.resolveSibling("").endsWith("embeddings")
          && !stored.blobs().containsKey("graph")
          && !Embedding.parseFrom(stored.description()).getGraph().isEmpty();
    }

    private void checkBlob(Path blob, List<Path> records) {
      faultOf(blob)
          .ifPresent(
              fault -> {
                // A running server deletes a blob once the records have moved on from it.
                String names =
                    records.stream()
                        .filter(record -> stillNames(record, blob))
                        .map(record -> root.relativize(record).toString())
                        .collect(Collectors.joining(", "));
                if (!names.isEmpty()) {
                  report(blob, fault + " (used by " + names + ")");
                }
              });
    }

    private boolean stillNames(Path record, Path blob) {
      try {
        return blobsOf(record).contains(blob);
      } catch (DamagedFileException | IOException e) {
        return Files.exists(record);
      }
    }

    private List<Path> blobsOf(Path record) throws IOException {
      return VersionRecord.parse(Records.idOf(record), Records.read(record))
          .blobs()
          .values()
          .stream()
          .map(root.resolve(Blobs.AREA)::resolve)
          .toList();
    }

    private Optional<String> faultOf(Path file) {
      files++;
      bytes += file.toFile().length();
      try {
        StoredFile.check(file);
        return Optional.empty();
      } catch (DamagedFileException e) {
        return Optional.of(String.valueOf(e.getMessage()));
      } catch (IOException e) {
        return Optional.of("it cannot be read: " + DataFolder.reason(e));
      }
    }

    private void report(Path file, String fault) {
      damage.add(root.relativize(file) + " is damaged: " + fault);
    }

    private List<Path> list(String area) {
      return Files.isDirectory(root.resolve(area))
          ? DataFolder.list(root.resolve(area))
          : List.of();
    }
  }
}
