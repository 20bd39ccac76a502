package gosh.engine.learn;

import java.util.ArrayList;
import java.util.List;

/** Minimises a smooth convex function by limited-memory BFGS with a backtracking line search. */
public final class Lbfgs {
  private static final int HISTORY = 10;
  private static final int MAX_ITERATIONS = 200;
  private static final int MAX_HALVINGS = 20;
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** Returns the value at {@code point} and writes the gradient there. */
  @FunctionalInterface
  public interface Objective {
    double evaluate(double[] point, double[] gradient);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Step(double[] move, double[] gradientChange, double curvature) {}

  private Lbfgs() {}

  /** Starts from zero, and stops once no component of the gradient exceeds {@code tolerance}. */
  public static double[] minimise(int size, double tolerance, Objective objective) {
    List<Step> history = new ArrayList<>();
    double[] point = new double[size];
    double[] gradient = new double[size];
    double value = objective.evaluate(point, gradient);
    for (int i = 0; i < MAX_ITERATIONS && largest(gradient) > tolerance; i++) {
      double[] ascent = precondition(gradient, history);
      double slope = dot(gradient, ascent);
      double[] nextGradient = new double[size];
      double length = 1;
      double[] next = plus(point, -length, ascent);
      double nextValue = objective.evaluate(next, nextGradient);
      for (int tries = 0; !(nextValue <= value - SUFFICIENT_DECREASE * length * slope); tries++) {
        if (tries == MAX_HALVINGS) {
          return point;
        }
        length /= 2;
        next = plus(point, -length, ascent);
        nextValue = objective.evaluate(next, nextGradient);
      }
      double[] move = plus(next, -1, point);
      double[] change = plus(nextGradient, -1, gradient);
      if (dot(move, change) > 0) {
        history.add(new Step(move, change, dot(move, change)));
      }
      if (history.size() > HISTORY) {
        history.removeFirst();
      }
      point = next;
      gradient = nextGradient;
      value = nextValue;
    }
    return point;
  }

  /** Multiplies the gradient by the estimate of the inverse Hessian: the two-loop recursion. */
  private static double[] precondition(double[] gradient, List<Step> history) {
    double[] result = gradient;
    double[] shares = new double[history.size()];
    for (int i = history.size() - 1; i >= 0; i--) {
      Step step = history.get(i);
      shares[i] = dot(step.move, result) / step.curvature;
      result = plus(result, -shares[i], step.gradientChange);
    }
    double scale = 1 / Math.sqrt(dot(gradient, gradient));
    if (!history.isEmpty()) {
      Step last = history.getLast();
      scale = last.curvature / dot(last.gradientChange, last.gradientChange);
    }
    result = plus(new double[gradient.length], scale, result);
    for (int i = 0; i < history.size(); i++) {
      Step step = history.get(i);
      double excess = dot(step.gradientChange, result) / step.curvature;
      result = plus(result, shares[i] - excess, step.move);
    }
    return result;
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}
