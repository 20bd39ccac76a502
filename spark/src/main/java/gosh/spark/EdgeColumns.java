package gosh.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.raise_error;
import static org.apache.spark.sql.functions.when;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A user's edges as the columns src, dst and weight, under the rules for files. An end that is
 * missing is null. A weight that is missing is NaN, and a bad one fails the job that reads it.
 */
record EdgeColumns(
    Dataset<Row> rows, String source, String target, boolean directed, boolean weighted) {
  /** Refuses a missing column without running a job. It removes the options that it takes. */
  static EdgeColumns of(Dataset<Row> edges, Map<String, String> options) {
    StructField source =
        field(edges, Objects.requireNonNullElse(options.remove("src"), "src"), "src");
    StructField target =
        field(edges, Objects.requireNonNullElse(options.remove("dst"), "dst"), "dst");
    if (source.equals(target)) {
      throw new IllegalArgumentException("`src` and `dst` are both the column " + source.name());
    }
    String weight = options.remove("weight");
    boolean usual = Arrays.stream(edges.columns()).anyMatch("weight"::equalsIgnoreCase);
    boolean weighted = truth(options, "weighted", weight != null || usual);
    DataType type = commonType(source.dataType(), target.dataType());
    Column from = id(source).cast(type);
    Column to = id(target).cast(type);
    Column weights =
        weighted
            ? checked(
                field(edges, Objects.requireNonNullElse(weight, "weight"), "weight"), from, to)
            : lit(1f);
    return new EdgeColumns(
        edges.select(from.as("src"), to.as("dst"), weights.as("weight")),
        source.name(),
        target.name(),
        truth(options, "directed", false),
        weighted);
  }

  /**
   * Returns the rows with a weight in each. One that is missing is 1, or the median if nine in ten
   * are below 1.
   */
  Dataset<Row> filled() {
    if (!weighted || rows.where(isnan(col("weight"))).isEmpty()) {
      return rows;
    }
    double[] usual =
        rows.where(col("weight").gt(0))
            .stat()
            .approxQuantile("weight", new double[] {0.5, 0.9}, 0.001);
    return rows.na().fill(usual.length > 0 && usual[1] < 1 ? usual[0] : 1, new String[] {"weight"});
  }

  /** Removes an option and returns its value. */
  static boolean truth(Map<String, String> options, String name, boolean otherwise) {
    String value = Objects.requireNonNullElse(options.remove(name), Boolean.toString(otherwise));
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(
          "`%s` must be true or false, but is %s".formatted(name, value));
    }
    return Boolean.parseBoolean(value);
  }

  static StructField field(Dataset<Row> frame, String name, String option) {
    return Arrays.stream(frame.schema().fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no column '%s': set `%s` to one of %s"
                        .formatted(name, option, String.join(", ", frame.columns()))));
  }

  /** Returns a column of ids, in which empty text and NaN are null. */
  static Column id(StructField field) {
    Column column = column(field);
    DataType type = field.dataType();
    if (type instanceof MapType) {
      throw new IllegalArgumentException(
          "the column '%s' holds maps, which cannot be ids".formatted(field.name()));
    } else if (type instanceof StringType) {
      return when(column.notEqual(""), column);
    }
    return type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType)
        ? when(isnan(column).equalTo(false), column)
        : column;
  }

  /** Returns a column of ids as the text that a server knows them by. As in a file, 4.0 is 4. */
  static Column asText(Dataset<Row> frame, String name) {
    Column column = col(name);
    DataType type = frame.schema().apply(name).dataType();
    if (type instanceof BinaryType || type instanceof ArrayType || type instanceof StructType) {
      throw new IllegalArgumentException(
          "the ids are of the type %s, but a server takes text or numbers: convert them with hex or to_json"
              .formatted(type.simpleString()));
    }
    Column text = column.cast(DataTypes.StringType);
    if (type instanceof NumericType && !(type instanceof IntegralType)) {
      // A cast that overflows is an error in ANSI mode.
      Column whole = when(column.between(-9.2e18, 9.2e18), column.cast(DataTypes.LongType));
      return when(whole.equalTo(column), whole.cast(DataTypes.StringType)).otherwise(text);
    }
    return text;
  }

  private static Column column(StructField field) {
    return col("`" + field.name().replace("`", "``") + "`");
  }

  /** Spark would compare text with a number as a number, and so take 007 for 7. */
  private static DataType commonType(DataType first, DataType second) {
    if (first.asNullable().equals(second.asNullable())) {
      return first.asNullable();
    } else if (first instanceof IntegralType && second instanceof IntegralType) {
      return DataTypes.LongType;
    } else if (Stream.of(first, second)
        .allMatch(type -> type instanceof IntegralType || type instanceof StringType)) {
      return DataTypes.StringType;
    }
    throw new IllegalArgumentException(
        "the two ends are of the types %s and %s: cast them to one"
            .formatted(first.simpleString(), second.simpleString()));
  }

  private static Column checked(StructField field, Column source, Column target) {
    if (!(field.dataType() instanceof NumericType)) {
      throw new IllegalArgumentException(
          "the weights in '%s' are %s: cast them to numbers, or set `weighted` to false"
              .formatted(field.name(), field.dataType().simpleString()));
    }
    Column weight = coalesce(column(field).cast(DataTypes.FloatType), lit(Float.NaN));
    Column complaint =
        concat(
            lit("the edge from "),
            text(source),
            lit(" to "),
            text(target),
            lit(" has the weight "),
            text(column(field)),
            lit(", but a weight must be finite and not negative"));
    return when(weight.between(0f, Float.MAX_VALUE).or(isnan(weight)), weight)
        .otherwise(raise_error(complaint));
  }

  private static Column text(Column column) {
    return coalesce(column.cast(DataTypes.StringType), lit("null"));
  }
}
