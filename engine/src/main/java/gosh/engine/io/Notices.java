package gosh.engine.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The guesses and omissions of one reading that the user should know of. For one thread. */
public final class Notices {
  private final Map<String, String> byTopic = new LinkedHashMap<>();

  /** Tells the user something, once for each topic however many files there are. */
  public void add(String topic, String text) {
    byTopic.putIfAbsent(topic, text);
  }

  /** Takes back what was said of a topic. */
  public void drop(String topic) {
    byTopic.remove(topic);
  }

  public boolean has(String topic) {
    return byTopic.containsKey(topic);
  }

  public List<String> all() {
    return List.copyOf(byTopic.values());
  }
}
