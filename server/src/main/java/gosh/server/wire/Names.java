package gosh.server.wire;

import gosh.engine.GoshException;
import java.util.regex.Pattern;

/** The collections of named resources. A valid id is also a safe file name. */
public enum Names {
  GRAPH("graph"),
  EMBEDDING("embedding"),
  JOB("job");

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,127}");

  private final String noun;
  private final String prefix;

  Names(String noun) {
    this.noun = noun;
    this.prefix = noun + "s/";
  }

  public String noun() {
    return noun;
  }

  public String collection() {
    return noun + "s";
  }

  /** Returns the id in a name, with or without its collection, or refuses the name. */
  public String id(String name) {
    String id = name.startsWith(prefix) ? name.substring(prefix.length()) : name;
    if (!ID.matcher(id).matches()) {
      throw Statuses.invalid(
          "%s is not a valid %s name: use 1 to 128 ASCII letters, digits, '.', '_' and '-', starting with a letter or digit"
              .formatted(Statuses.quote(name), noun));
    }
    return id;
  }

  /** Reads a name that may end in {@code @} and the uid of the one thing that is meant. */
  public Reference reference(String name) {
    int at = name.indexOf('@');
    return at < 0
        ? new Reference(id(name), "")
        : new Reference(id(name.substring(0, at)), name.substring(at + 1));
  }

  public String name(String id) {
    return prefix + id;
  }

  public GoshException notFound(String id) {
    return new GoshException(
        GoshException.Kind.NOT_FOUND, "there is no %s named '%s'".formatted(noun, id));
  }
}
