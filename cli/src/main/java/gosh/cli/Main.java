package gosh.cli;

import gosh.cli.console.FlagSpelling;
import gosh.cli.console.Subcommand;
import gosh.cli.console.Version;
import gosh.cli.local.CompletionCommand;
import gosh.cli.local.DoctorCommand;
import gosh.cli.local.EmbedCommand;
import gosh.cli.local.EstimateCommand;
import gosh.cli.local.EvaluateCommand;
import gosh.cli.local.InspectCommand;
import gosh.cli.remote.AttributesCommand;
import gosh.cli.remote.BackupCommand;
import gosh.cli.remote.CancelCommand;
import gosh.cli.remote.ChangesCommand;
import gosh.cli.remote.ClassifyCommand;
import gosh.cli.remote.CommunitiesCommand;
import gosh.cli.remote.DeleteCommand;
import gosh.cli.remote.DescribeCommand;
import gosh.cli.remote.EraseCommand;
import gosh.cli.remote.ExplainCommand;
import gosh.cli.remote.ExportCommand;
import gosh.cli.remote.ExtendCommand;
import gosh.cli.remote.ImportCommand;
import gosh.cli.remote.LayoutCommand;
import gosh.cli.remote.ListCommand;
import gosh.cli.remote.OddEdgesCommand;
import gosh.cli.remote.PromoteCommand;
import gosh.cli.remote.RecommendCommand;
import gosh.cli.remote.RemoveCommand;
import gosh.cli.remote.RetrainCommand;
import gosh.cli.remote.RollbackCommand;
import gosh.cli.remote.ScoreCommand;
import gosh.cli.remote.SimilarCommand;
import gosh.cli.remote.SimilarityCommand;
import gosh.cli.remote.TrainCommand;
import gosh.cli.remote.UploadCommand;
import gosh.cli.serve.RestoreCommand;
import gosh.cli.serve.ServeCommand;
import gosh.cli.serve.VerifyCommand;
import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.kernels.device.DeviceException;
import gosh.kernels.memory.NoSpaceException;
import gosh.server.monitor.LogOutput;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The {@code gosh} command. */
@Command(
    name = "gosh",
    description = "Graph embeddings in seconds.",
    footer = "%nEach command has --help.")
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_USAGE = 2;

  /** In the order of the help. */
  private static final List<Map.Entry<String, Class<? extends Subcommand>>> COMMANDS =
      List.of(
          Map.entry("embed", EmbedCommand.class),
          Map.entry("inspect", InspectCommand.class),
          Map.entry("evaluate", EvaluateCommand.class),
          Map.entry("estimate", EstimateCommand.class),
          Map.entry("serve", ServeCommand.class),
          Map.entry("upload", UploadCommand.class),
          Map.entry("train", TrainCommand.class),
          Map.entry("extend", ExtendCommand.class),
          Map.entry("remove", RemoveCommand.class),
          Map.entry("retrain", RetrainCommand.class),
          Map.entry("changes", ChangesCommand.class),
          Map.entry("promote", PromoteCommand.class),
          Map.entry("rollback", RollbackCommand.class),
          Map.entry("describe", DescribeCommand.class),
          Map.entry("layout", LayoutCommand.class),
          Map.entry("list", ListCommand.class),
          Map.entry("similar", SimilarCommand.class),
          Map.entry("similarity", SimilarityCommand.class),
          Map.entry("score", ScoreCommand.class),
          Map.entry("recommend", RecommendCommand.class),
          Map.entry("explain", ExplainCommand.class),
          Map.entry("attributes", AttributesCommand.class),
          Map.entry("classify", ClassifyCommand.class),
          Map.entry("communities", CommunitiesCommand.class),
          Map.entry("odd-edges", OddEdgesCommand.class),
          Map.entry("erase", EraseCommand.class),
          Map.entry("import", ImportCommand.class),
          Map.entry("export", ExportCommand.class),
          Map.entry("delete", DeleteCommand.class),
          Map.entry("cancel", CancelCommand.class),
          Map.entry("backup", BackupCommand.class),
          Map.entry("restore", RestoreCommand.class),
          Map.entry("verify", VerifyCommand.class),
          Map.entry("doctor", DoctorCommand.class),
          Map.entry("completion", CompletionCommand.class));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Shows the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    List<String> given = Relaunch.givenFlags();
    Relaunch.with(CompilerFault.flagsToAvoid(given), Main.class, args);
    Relaunch.with(ClassCache.refresh(), Main.class, args);
    LogOutput.install();
    PrintWriter out = new PrintWriter(System.out, true, System.out.charset());
    PrintWriter err = new PrintWriter(System.err, true, System.err.charset());
    System.exit(
        run(out, err, command -> Relaunch.with(command.jvmFlags(given), Main.class, args), args));
  }

  /**
   * Runs a command, and returns its exit code. A bug is thrown, for the sake of its stack trace.
   */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(out, err, _ -> {}, args);
  }

  private static int run(
      PrintWriter out, PrintWriter err, Consumer<Subcommand> prepare, String[] args) {
    String[] words = args.length == 0 ? new String[] {"--help"} : args;
    try {
      ParseResult line = Arguments.parse(commandLine(words[0]).setOut(out).setErr(err), words);
      if (!CommandLine.printHelpIfRequested(line)) {
        if (!line.hasSubcommand()) {
          throw new ParameterException(line.commandSpec().commandLine(), "name a command");
        }
        Subcommand command = (Subcommand) line.subcommand().commandSpec().userObject();
        prepare.accept(command);
        command.run();
      }
      return 0;
    } catch (ParameterException e) {
      boolean unknown = e.getCommandLine().getParent() == null;
      err.println(
          "gosh: "
              + (unknown
                  ? "there is no command " + Problems.quote(words[0]) + " (see gosh --help)"
                  : Arguments.describe(e)));
      return BAD_USAGE;
    } catch (GoshException | DeviceException | NoSpaceException e) {
      err.println("gosh: " + FlagSpelling.respell(String.valueOf(e.getMessage())));
      boolean badOption = e instanceof GoshException g && g.kind() == GoshException.Kind.BAD_OPTION;
      return badOption ? BAD_USAGE : FAILED;
    } catch (OutOfMemoryError e) {
      err.println("gosh: out of memory: " + e.getMessage());
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Reading a command's annotations takes time, so all are read only to list or complete them. */
  static CommandLine commandLine(String firstWord) {
    // No flag has these types, which picocli would otherwise load at every start.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    CommandLine gosh = new CommandLine(new Main());
    gosh.getCommandSpec().version("gosh " + Version.number());
    boolean all = List.of("--help", "-h", "completion").contains(firstWord);
    for (var command : COMMANDS) {
      if (all || command.getKey().equals(firstWord)) {
        gosh.addSubcommand(command.getKey(), command.getValue());
      }
    }
    return Arguments.configure(gosh);
  }
}
