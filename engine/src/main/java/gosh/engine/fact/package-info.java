/** Edges with relations, and the rules and factors that are learnt from them. */
package gosh.engine.fact;
