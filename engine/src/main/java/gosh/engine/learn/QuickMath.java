package gosh.engine.learn;

/** Approximations for inner loops. */
public final class QuickMath {
  private QuickMath() {}

  /** Returns the exponential to four digits. Beyond 60 either way it stays as it is there. */
  public static float exp(float x) {
    float power = (x < -60 ? -60 : x > 60 ? 60 : x) * 1.442695f + 127;
    int whole = (int) power;
    float rest = power - whole;
    return Float.intBitsToFloat(whole << 23)
        * (1 + rest * (0.695118f + rest * (0.227644f + rest * 0.077067f)));
  }
}
