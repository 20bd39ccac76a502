package gosh.server.derive;

import java.util.List;

/** All that is {@link Derived}. */
public final class Derivatives {
  public static final Derived INDEX = new DerivedIndex();
  public static final Derived LINK_MODEL = new DerivedLinkModel();
  public static final Derived HADAMARD = new DerivedHadamard();
  public static final Derived MAP = new DerivedMap();
  public static final Derived MERGE = new MergedBase();

  /** In the order in which they are built. */
  public static final List<Derived> ALL = List.of(INDEX, LINK_MODEL, HADAMARD, MAP, MERGE);

  private Derivatives() {}
}
