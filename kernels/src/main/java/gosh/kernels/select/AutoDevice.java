package gosh.kernels.select;

import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A card that the user did not demand. Other processes may fill it at any time, so each run decides
 * anew whether to use it or the CPU.
 */
public final class AutoDevice implements Device {
  private static final long MIB = 1 << 20;

  /**
   * A card with less available is nearly full. A run might still fit on it, but only in a great
   * many parts, and the reserve would no longer cover the driver's rounding of allocations.
   */
  private static final long LEAST_BYTES = 64 * MIB;

  private final Supplier<Device> opener;
  private @Nullable Device card;
  private volatile Consumer<String> listener = _ -> {};

  public AutoDevice(Device card) {
    this.opener = () -> card;
    this.card = card;
  }

  /** Stands for a card that is too full to keep open, until a run finds room on it. */
  AutoDevice(Supplier<Device> opener) {
    this.opener = opener;
  }

  /** If {@code device} is such a card, has {@code listener} told of each run that avoids it. */
  public static void reportFallbacks(Device device, Consumer<String> listener) {
    if (device instanceof AutoDevice auto) {
      auto.listener = listener;
    }
  }

  /**
   * Returns the notice that the CPU is used, or nothing if the card has room.
   *
   * @param available what {@link #availableBytes} returned
   * @param needed the least that a run can do with
   */
  public Optional<String> fallbackNotice(long available, long needed) {
    long least = Math.max(needed, LEAST_BYTES);
    return available >= least
        ? Optional.empty()
        : Optional.of(
            "using the CPU: the GPU has %d MiB available, and needs at least %d MiB"
                .formatted(available / MIB, Math.ceilDiv(least, MIB)));
  }

  /** Tells the listener that a run starts on the CPU. */
  public void report(String notice) {
    listener.accept(notice);
  }

  @Override
  public synchronized String description() {
    return card == null ? new CpuDevice().description() : card.description();
  }

  @Override
  public synchronized long availableBytes() {
    if (card == null) {
      Device opened = opener.get();
      card = opened.usesHostMemory() ? null : opened;
    }
    return card == null ? 0 : card.availableBytes();
  }

  @Override
  public boolean usesHostMemory() {
    return false;
  }

  @Override
  public void train(LevelTask task, Matrix rows, Workers workers, LongConsumer progress) {
    open().train(task, rows, workers, progress);
  }

  @Override
  public PartBins openBins(Matrix rows, PartLayout layout, Objective objective, Workers workers) {
    return open().openBins(rows, layout, objective, workers);
  }

  @Override
  public synchronized void close() {
    if (card != null) {
      card.close();
    }
  }

  private synchronized Device open() {
    return Objects.requireNonNull(card, "no run is planned on a closed card");
  }
}
