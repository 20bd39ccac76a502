package gosh.v1;

import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/** Converts between Protobuf's structs and maps of text, numbers, flags, lists and maps. */
public final class Structs {
  private Structs() {}

  /** Returns the fields in order of name. A number is a Double, and a null is NULL_VALUE. */
  public static Map<String, Object> read(Struct struct) {
    Map<String, Object> map = new TreeMap<>();
    struct.getFieldsMap().forEach((name, value) -> map.put(name, read(value)));
    return map;
  }

  /** Returns a struct in which any other kind of value is its text. */
  public static Struct write(Map<?, ?> map) {
    Struct.Builder struct = Struct.newBuilder();
    map.forEach((name, value) -> struct.putFields(String.valueOf(name), write(value)));
    return struct.build();
  }

  private static Object read(Value value) {
    return switch (value.getKindCase()) {
      case STRING_VALUE -> value.getStringValue();
      case NUMBER_VALUE -> value.getNumberValue();
      case BOOL_VALUE -> value.getBoolValue();
      case STRUCT_VALUE -> read(value.getStructValue());
      case LIST_VALUE -> value.getListValue().getValuesList().stream().map(Structs::read).toList();
      case NULL_VALUE, KIND_NOT_SET -> NullValue.NULL_VALUE;
    };
  }

  private static Value write(Object given) {
    Value.Builder value = Value.newBuilder();
    if (given instanceof Map<?, ?> map) {
      value.setStructValue(write(map));
    } else if (given instanceof Collection<?> list) {
      value.setListValue(
          ListValue.newBuilder().addAllValues(list.stream().map(Structs::write).toList()));
    } else if (given instanceof Number number) {
      value.setNumberValue(number.doubleValue());
    } else if (given instanceof Boolean flag) {
      value.setBoolValue(flag);
    } else if (given == null) {
      value.setNullValue(NullValue.NULL_VALUE);
    } else {
      value.setStringValue(given.toString());
    }
    return value.build();
  }
}
