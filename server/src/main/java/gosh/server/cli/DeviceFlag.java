package gosh.server.cli;

import gosh.kernels.device.Devices;
import picocli.CommandLine.Option;

/** The flag that says what trains. */
final class DeviceFlag {
  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "auto (the default: a GPU if it passes a self-test), cpu or cuda.")
  private Devices.Choice choice = Devices.Choice.AUTO;

  /** Opens the device, which the caller closes. */
  Devices.Opened open() {
    return Devices.open(choice);
  }
}
