package gosh.kernels.select;

import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.cuda.CudaDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.DeviceException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.util.List;
import java.util.Optional;

/** Chooses the device that a user asked for. */
public final class Devices {
  /** What a user can ask for. */
  public enum Choice {
    AUTO,
    CPU,
    CUDA
  }

  /**
   * An open device, which the caller closes.
   *
   * @param notices a line for each fallback that the user should know of, with its reason
   */
  public record Opened(Device device, List<String> notices) {}

  private Devices() {}

  /** Opens a device, or throws {@link DeviceException} if the one demanded cannot be had. */
  public static Opened open(Choice choice) {
    if (choice == Choice.CPU) {
      return new Opened(new CpuDevice(), List.of());
    }
    try {
      requireDriver();
      Device card = CudaDevice.open();
      return choice == Choice.CUDA ? new Opened(card, List.of()) : unlessFull(new AutoDevice(card));
    } catch (DeviceException e) {
      if (choice == Choice.CUDA) {
        throw new DeviceException("cannot use CUDA: " + e.getMessage(), e);
      }
      return new Opened(new CpuDevice(), List.of("using the CPU: " + e.getMessage()));
    }
  }

  /**
   * Likewise for a process that lasts, in which each run looks again at a card that could not be
   * used at the start.
   */
  public static Opened openForLong(Choice choice) {
    Opened opened = open(choice);
    boolean mayHaveBeenFull =
        opened.notices().stream()
            .anyMatch(notice -> notice.matches(".*(MiB available|no room|OUT_OF_MEMORY).*"));
    return mayHaveBeenFull
        ? new Opened(new AutoDevice(() -> open(choice).device()), opened.notices())
        : opened;
  }

  /** A nearly full card is closed, which gives the memory of its context back to the others. */
  private static Opened unlessFull(AutoDevice card) {
    Optional<String> notice = card.fallbackNotice(card.availableBytes(), 0);
    if (notice.isEmpty()) {
      return new Opened(card, List.of());
    }
    card.close();
    return new Opened(new CpuDevice(), List.of(notice.get()));
  }

  /** Most machines have no driver, and this finds that out without the cost of loading JCuda. */
  private static void requireDriver() {
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    String library = windows ? "nvcuda.dll" : "libcuda.so.1";
    try {
      SymbolLookup.libraryLookup(library, Arena.global());
    } catch (IllegalArgumentException e) {
      throw new DeviceException("no NVIDIA driver (" + library + ") was found", e);
    }
  }
}
