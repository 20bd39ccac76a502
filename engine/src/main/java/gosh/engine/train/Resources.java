package gosh.engine.train;

import gosh.kernels.device.Device;
import gosh.kernels.memory.Space;

/**
 * What a run is planned for. It allocates through the {@link Space} of its workers.
 *
 * @param hostBytes the host memory for the graph, its hierarchy and training together
 * @param reservedBytes how much of that the caller needs itself, which estimates then include
 */
public record Resources(Device device, long hostBytes, long reservedBytes) {
  public Resources(Device device, long hostBytes) {
    this(device, hostBytes, 0);
  }

  /** Returns what may be allocated. A tenth is left for the JVM and for the pages of files. */
  public static long room(long hostBytes, long reservedBytes) {
    return hostBytes - hostBytes / 10 - reservedBytes;
  }

  /** Returns these resources with more set aside. */
  public Resources reserving(long bytes) {
    return new Resources(device, hostBytes, reservedBytes + bytes);
  }

  /** Returns the most of a graph and its hierarchy that stays in memory. */
  long keptInMemory() {
    return Space.keptOf(room(hostBytes, reservedBytes));
  }

  /** Returns a device with whatever memory the run asks for. */
  public static Resources unlimited(Device device) {
    return new Resources(device, Long.MAX_VALUE);
  }
}
