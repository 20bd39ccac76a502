package gosh.cli.flags;

import gosh.engine.train.Resources;
import gosh.kernels.cpu.VectorUnit;
import gosh.kernels.device.Device;
import gosh.kernels.memory.HostMemory;
import gosh.kernels.memory.ResidentWatch;
import gosh.kernels.memory.Space;
import gosh.kernels.select.AutoDevice;
import gosh.kernels.select.Devices;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what a run in this process may use. */
public final class MachineFlags {
  /** What the JVM itself takes during a run: code, classes, heap and buffers. */
  private static final long RUNTIME_BYTES = 95L << 20;

  @Mixin private DeviceFlag device;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The most memory for the process, such as 8G. What does not fit is kept in scratch files."
              + " Default: what the machine has free.")
  private @Nullable Long memory;

  public boolean demandsGpu() {
    return device.demandsGpu();
  }

  /** Opens the device, which the caller closes, and tells {@code err} of any fallback. */
  public Device openDevice(PrintWriter err) {
    Devices.Opened opened = device.open(false);
    opened.notices().forEach(err::println);
    VectorUnit.scalarNotice().ifPresent(err::println);
    AutoDevice.reportFallbacks(opened.device(), err::println);
    return opened.device();
  }

  /** Returns what a run may use of {@code memory}, beside the JVM and what the caller holds. */
  public Resources resources(Device device, long memory, long heldBytes) {
    return new Resources(device, memory, RUNTIME_BYTES + heldBytes);
  }

  /**
   * Returns the memory that a graph's ids take, which is none if they are too many to be kept
   * there.
   */
  public static long heldIds(long idBytes, long memory) {
    return idBytes > Space.keptOf(Resources.room(memory, RUNTIME_BYTES)) ? 0 : idBytes;
  }

  /** Returns the space in which a run works within {@code memory}. */
  public static Space space(long memory, Path scratch) {
    return new Space(Resources.room(memory, RUNTIME_BYTES), scratch);
  }

  /** Keeps the pages of scratch files within {@code memory}, until the result is closed. */
  public static ResidentWatch watch(long memory) {
    return ResidentWatch.start(memory - memory / 12);
  }

  /** Returns the memory for the whole process. Ask before the graph takes its share. */
  public long memoryLimit() {
    return memory != null ? memory : HostMemory.available();
  }
}
