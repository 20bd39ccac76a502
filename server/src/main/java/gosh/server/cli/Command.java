package gosh.server.cli;

import gosh.server.syntax.Syntax;
import java.io.PrintWriter;

/** One use of a command. Its fields declare its arguments, which have their values when it runs. */
abstract class Command {
  final Syntax syntax = new Syntax();
  final PrintWriter out;
  final PrintWriter err;

  /** Where results go, and where progress and notices go. */
  record Console(PrintWriter out, PrintWriter err) {}

  Command(Console console) {
    this.out = console.out();
    this.err = console.err();
  }

  abstract void run();
}
