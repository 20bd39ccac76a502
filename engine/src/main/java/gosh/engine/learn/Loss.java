package gosh.engine.learn;

/** What boosting makes small. */
public enum Loss {
  /** Each example is judged alone, and a prediction is the log-odds of being positive. */
  LOGISTIC {
    @Override
    double differentiate(State state, int from, int to) {
      double loss = 0;
      for (int i = from; i < to; i++) {
        float weight = Math.abs(state.weights[i]);
        double chance = LogisticRegression.sigmoid(state.predictions[i]);
        double error = (state.weights[i] > 0 ? 1 : 0) - chance;
        state.gradients[i] = (float) (weight * error);
        state.curvatures[i] = (float) (weight * chance * (1 - chance));
        loss -= weight * Math.log(Math.max(1 - Math.abs(error), 1e-12));
      }
      return loss;
    }
  },

  /**
   * The examples of a group compete, and the softmax of their predictions is the chance of each to
   * be the one. A negative's weight is how many it stands for.
   */
  RANKING {
    @Override
    double differentiate(State state, int from, int to) {
      float total = 0;
      float wanted = 0;
      float reward = 0;
      for (int i = from; i < to; i++) {
        float weight = state.weights[i];
        state.curvatures[i] = (weight > 0 ? 1 : -weight) * QuickMath.exp(state.predictions[i]);
        total += state.curvatures[i];
        wanted += weight > 0 ? weight : 0;
        reward += weight > 0 ? weight * state.predictions[i] : 0;
      }
      for (int i = from; i < to; i++) {
        float chance = state.curvatures[i] / total;
        state.gradients[i] = (state.weights[i] > 0 ? state.weights[i] : 0) - wanted * chance;
        state.curvatures[i] = wanted * chance * (1 - chance);
      }
      return wanted * Math.log(total) - reward;
    }
  };

  /** What is known of each example. Gradients point downhill. */
  static final class State {
    final float[] weights;
    final float[] predictions;
    final float[] gradients;
    final float[] curvatures;

    State(int count) {
      weights = new float[count];
      predictions = new float[count];
      gradients = new float[count];
      curvatures = new float[count];
    }
  }

  /** Fills in the gradients and curvatures of one group, and returns its loss. */
  abstract double differentiate(State state, int from, int to);
}
