package org.biomil.benchmarks;

import java.util.concurrent.Callable;

/** A picocli command that prints its figures as Markdown tables and returns an exit code. */
public interface Benchmark extends Callable<Integer> {}
