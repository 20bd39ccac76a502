package gosh.engine.io.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.io.function.IOFunction;

/** Reads the members of zip and tar archives. Nothing is ever extracted under a member's name. */
public final class Archives {
  private static final int TAR_BLOCK = 512;

  private Archives() {}

  /** Goes by the directory at the end of the file, which a truncated one lacks. */
  static void readZip(
      Path file, Folder.Member itself, Unpacker unpacker, Unpacker.FileReader reader) {
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      List<String> names =
          zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
      Folder folder = new Archived("zip", names, name -> open(zip, zip.getEntry(name)), unpacker);
      if (names.contains("xl/workbook.xml")) {
        unpacker.readWorkbook(zip, file, itself, reader);
      } else if (names.contains("[Content_Types].xml") || names.contains("mimetype")) {
        throw Problems.bad(
            "this is a spreadsheet or another office document, but not Excel's .xlsx; save it as that or as CSV");
      } else if (names.stream().anyMatch(name -> name.endsWith("/data.pkl"))) {
        throw Problems.bad(
            "this is a pickle of PyTorch's, which Gosh does not read; load it in Python, and upload its edge_index");
      } else if (names.size() == 1 && !names.getFirst().contains("_delta_log/")) {
        folder.read(HivePaths.member(names.getFirst()), reader);
      } else {
        unpacker.readAll(folder, reader);
      }
    } catch (IOException e) {
      throw Unpacker.damaged("zip", e);
    }
  }

  /** Returns a member's bytes, whose checksum is tested at their end. The JDK does not do that. */
  public static InputStream open(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read(byte[] into, int at, int length) throws IOException {
        int count = super.read(into, at, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("wrong checksum");
        }
        return count;
      }
    };
  }

  static void readTar(Path file, Unpacker unpacker, Unpacker.FileReader reader) {
    try (TarFile tar = new TarFile(file)) {
      Map<String, TarArchiveEntry> entries = new LinkedHashMap<>();
      tar.getEntries().stream()
          .filter(TarArchiveEntry::isFile)
          .forEach(entry -> entries.put(entry.getName(), entry));
      // The library takes a cut between two members for the end, which is a block of zeroes.
      long end =
          tar.getEntries().stream()
              .mapToLong(entry -> entry.getDataOffset() + entry.getSize())
              .max()
              .orElse(0);
      try (InputStream in = Files.newInputStream(file)) {
        in.skipNBytes(Math.ceilDiv(end, TAR_BLOCK) * TAR_BLOCK);
        if (!Arrays.equals(in.readNBytes(TAR_BLOCK), new byte[TAR_BLOCK])) {
          throw new EOFException();
        }
      }
      unpacker.readAll(
          new Archived(
              "tar",
              List.copyOf(entries.keySet()),
              name -> tar.getInputStream(entries.get(name)),
              unpacker),
          reader);
    } catch (IOException | IllegalArgumentException e) {
      throw Unpacker.damaged("tar", e);
    }
  }

  private record Archived(
      String layer, List<String> names, IOFunction<String, InputStream> contents, Unpacker unpacker)
      implements Folder {
    @Override
    public void read(Member member, Unpacker.FileReader reader) {
      try (InputStream in = contents.apply(member.name())) {
        unpacker.readInner(layer, member, in, reader);
      } catch (IOException e) {
        throw Unpacker.damaged(layer, e);
      } catch (GoshException e) {
        throw Problems.in(Problems.printable(member.name()), e);
      }
    }
  }
}
