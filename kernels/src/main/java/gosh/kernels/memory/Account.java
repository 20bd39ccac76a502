package gosh.kernels.memory;

/** What a {@link Space} draws its memory from, beside other spaces. Any thread may use it. */
public interface Account {
  /** Returns how much more may be taken now. */
  long room();

  /** Counts bytes as taken if there is room for them, and returns whether there was. */
  boolean take(long bytes);

  /** Counts bytes as taken whatever the room, or if they are negative as given back. */
  void count(long bytes);
}
