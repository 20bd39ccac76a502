package gosh.cli.flags;

import gosh.kernels.select.Devices;
import picocli.CommandLine.Option;

/** The flag that says what trains. */
public final class DeviceFlag {
  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "auto (the default: a GPU if it passes a self-test), cpu or cuda.")
  private Devices.Choice choice = Devices.Choice.AUTO;

  boolean demandsGpu() {
    return choice == Devices.Choice.CUDA;
  }

  /** Opens the device, which the caller closes. */
  public Devices.Opened open(boolean forLong) {
    VectorModule.load();
    return forLong ? Devices.openForLong(choice) : Devices.open(choice);
  }
}
