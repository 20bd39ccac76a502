package gosh.engine.evaluate;

/**
 * How well labels are predicted, in percent.
 *
 * @param micro over all labels, so large classes count more
 * @param macro the mean over the classes
 * @param fitted the labelled vertices that each classifier was fitted to
 * @param tested the labelled vertices whose classes were predicted in each run
 */
public record F1(double micro, double macro, int fitted, int tested) {}
