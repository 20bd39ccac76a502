package gosh.engine.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import java.util.regex.Pattern;

/** Reads decimal numbers, as programs write them and as spreadsheets do. */
public final class Numbers {
  private static final double[] POWERS_OF_TEN = new double[23];

  static {
    POWERS_OF_TEN[0] = 1;
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
    }
  }

  private Numbers() {}

  /** Returns a power of ten from 0 to 22, all of which a double holds exactly. */
  static double powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /** Returns the value of text such as {@code -1.5e3}, good for a float, or NaN for other text. */
  public static double parse(byte[] text, int from, int to) {
    int at = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
    long mantissa = 0;
    int scale = 0;
    boolean point = false;
    boolean digits = false;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = true;
        boolean fits = mantissa < Long.MAX_VALUE / 100;
        mantissa = fits ? 10 * mantissa + digit : mantissa;
        scale += (fits ? 0 : 1) - (point ? 1 : 0);
      } else if (text[at] == '.' && !point) {
        point = true;
      } else {
        break;
      }
    }
    double exponent = at == to ? scale : scale + exponent(text, at, to);
    if (!digits || Double.isNaN(exponent)) {
      return Double.NaN;
    }
    if (Math.abs(exponent) >= POWERS_OF_TEN.length) {
      return Double.parseDouble(new String(text, from, to - from, ISO_8859_1));
    }
    double power = POWERS_OF_TEN[(int) Math.abs(exponent)];
    double value = exponent < 0 ? mantissa / power : mantissa * power;
    return text[from] == '-' ? -value : value;
  }

  public static double parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /**
   * Also takes decimal commas and thousands separators.
   *
   * @param decimal the file's decimal mark if it is known, which settles 1,234 and 1.234
   */
  public static double parseLocal(String text, byte decimal) {
    String bare = Local.SPACING.matcher(text).replaceAll("");
    boolean commaGroups = Local.COMMA_GROUPS.matcher(bare).matches();
    boolean pointGroups = Local.POINT_GROUPS.matcher(bare).matches();
    double withPoint = parse(commaGroups ? bare.replace(",", "") : bare);
    double withComma = parse((pointGroups ? bare.replace(".", "") : bare).replace(',', '.'));
    if (Double.isNaN(withPoint) || decimal == ',') {
      return Double.isNaN(withComma) ? withPoint : withComma;
    }
    if (commaGroups && !Double.isNaN(withComma) && decimal == ReadOptions.DETECT) {
      throw Problems.bad(
          "the comma in "
              + Problems.quote(text)
              + " may mark decimals or thousands; name the decimal mark with `decimal`");
    }
    return withPoint;
  }

  /** Returns the decimal mark that a number can only be read with, or {@code DETECT}. */
  public static byte decimalMarkOf(String text) {
    byte mark = (byte) (text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.');
    boolean certain =
        text.indexOf(mark) >= 0
            && text.indexOf(mark) == text.lastIndexOf(mark)
            && parseLocal(text, (byte) ',') == parseLocal(text, (byte) '.');
    return certain ? mark : ReadOptions.DETECT;
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text))
        || (text.indexOf(',') > 0 && !Double.isNaN(parseLocal(text, (byte) '.')));
  }

  /** Returns the value of up to 18 digits, or -1 for other text. */
  public static long natural(String text) {
    long value = text.isEmpty() || text.length() > 18 ? -1 : 0;
    for (int i = 0; i < text.length() && value >= 0; i++) {
      char c = text.charAt(i);
      value = c >= '0' && c <= '9' ? 10 * value + (c - '0') : -1;
    }
    return value;
  }

  private static double exponent(byte[] text, int from, int to) {
    int first =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    double value = (text[from] | 0x20) == 'e' && first < to ? 0 : Double.NaN;
    for (int at = first; at < to; at++) {
      value = text[at] >= '0' && text[at] <= '9' ? 10 * value + (text[at] - '0') : Double.NaN;
    }
    return first == from + 2 && text[from + 1] == '-' ? -value : value;
  }

  /** Apart, so that a plain file compiles no patterns. */
  private static final class Local {
    static final Pattern SPACING =
        Pattern.compile("(?<=\\d)[ '\u00a0\u202f\u2019](?=\\d{3}(?!\\d))");
    static final Pattern COMMA_GROUPS =
        Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,12}(\\.\\d*)?");
    static final Pattern POINT_GROUPS =
        Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,12}(,\\d*)?");
  }
}
