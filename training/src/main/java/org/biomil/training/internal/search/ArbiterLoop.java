package org.biomil.training.internal.search;

import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.deeplearning4j.arbiter.optimize.api.Candidate;
import org.deeplearning4j.arbiter.optimize.api.CandidateGenerator;
import org.deeplearning4j.arbiter.optimize.api.OptimizationResult;
import org.deeplearning4j.arbiter.optimize.api.TaskCreator;
import org.deeplearning4j.arbiter.optimize.api.data.DataProvider;
import org.deeplearning4j.arbiter.optimize.api.data.DataSource;
import org.deeplearning4j.arbiter.optimize.api.score.ScoreFunction;
import org.deeplearning4j.arbiter.optimize.api.termination.MaxCandidatesCondition;
import org.deeplearning4j.arbiter.optimize.api.termination.MaxTimeCondition;
import org.deeplearning4j.arbiter.optimize.api.termination.TerminationCondition;
import org.deeplearning4j.arbiter.optimize.config.OptimizationConfiguration;
import org.deeplearning4j.arbiter.optimize.runner.CandidateInfo;
import org.deeplearning4j.arbiter.optimize.runner.CandidateStatus;
import org.deeplearning4j.arbiter.optimize.runner.IOptimizationRunner;
import org.deeplearning4j.arbiter.optimize.runner.LocalOptimizationRunner;
import org.deeplearning4j.arbiter.optimize.runner.listener.StatusListener;

/**
 * Runs Arbiter's optimisation loop over a function, which makes its tasks and ends it on a fault.
 */
final class ArbiterLoop implements TaskCreator, TerminationCondition {
  /** Scores the candidate with this index at this point of the space; NaN if it failed. */
  interface Trial {
    double score(int index, double[] point);
  }

  private final CandidateGenerator generator;
  private final int count;
  private final Trial trial;
  private final BooleanSupplier stopped;
  private final AtomicReference<Throwable> fault = new AtomicReference<>();

  ArbiterLoop(CandidateGenerator generator, int count, Trial trial, BooleanSupplier stopped) {
    this.stopped = stopped;
    this.generator = generator;
    this.count = count;
    this.trial = trial;
  }

  /**
   * Returns when {@code count} trials are done, {@code seconds} have passed, candidates run out or
   * the search is stopped.
   */
  void run(ScoreFunction score, int concurrency, long seconds) {
    OptimizationConfiguration configuration =
        new OptimizationConfiguration.Builder()
            .candidateGenerator(generator)
            .scoreFunction(score)
            .terminationConditions(
                new MaxCandidatesCondition(count),
                new MaxTimeCondition(seconds, TimeUnit.SECONDS),
                this)
            .build();
    new LocalOptimizationRunner(concurrency, configuration, this) {
      @Override
      public void shutdown(boolean awaitTermination) {
        super.shutdown(awaitTermination);
        // Arbiter leaves these threads running.
        futureListenerExecutor.shutdown();
      }
    }.execute();
    if (fault.get() instanceof RuntimeException exception) {
      throw exception;
    } else if (fault.get() instanceof Error error) {
      throw error;
    }
  }

  private OptimizationResult attempt(Candidate<?> candidate) {
    int index = candidate.getIndex();
    double score = Double.NaN;
    try {
      // With several at a time, Arbiter starts a few more than it was asked for.
      score =
          index < count && !stopped.getAsBoolean()
              ? trial.score(index, candidate.getFlatParameters())
              : Double.NaN;
    } catch (RuntimeException | Error e) {
      fault.set(e);
    }
    CandidateInfo info = new CandidateInfo();
    info.setCandidateStatus(
        Double.isNaN(score) ? CandidateStatus.Failed : CandidateStatus.Complete);
    return new OptimizationResult(candidate, score, index, null, info, null);
  }

  @Override
  @SuppressWarnings({"rawtypes", "deprecation"}) // Arbiter's signature
  public Callable<OptimizationResult> create(
      Candidate candidate,
      DataProvider data,
      ScoreFunction score,
      List<StatusListener> listeners,
      IOptimizationRunner runner) {
    return () -> attempt(candidate);
  }

  @Override
  @SuppressWarnings("rawtypes") // Arbiter's signature
  public Callable<OptimizationResult> create(
      Candidate candidate,
      Class<? extends DataSource> data,
      Properties properties,
      ScoreFunction score,
      List<StatusListener> listeners,
      IOptimizationRunner runner) {
    return () -> attempt(candidate);
  }

  @Override
  public void initialize(IOptimizationRunner runner) {
    fault.set(null);
  }

  @Override
  public boolean terminate(IOptimizationRunner runner) {
    return fault.get() != null || stopped.getAsBoolean() || !generator.hasMoreCandidates();
  }
}
