package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.splits.Split;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.Inputs;
import org.biomil.inference.internal.Provenance;
import org.biomil.inference.internal.Version;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.transfer.FineTunable;
import org.biomil.training.internal.descent.LocalDescent;

/** From a recipe and data to a model: select inputs, hold out subjects, fit, calibrate, record. */
public final class Fitting {
  private Fitting() {}

  /** Fits a model in this process, silently and without checkpoints. */
  public static FittedModel fit(Recipe recipe, Dataset data) {
    return fit(recipe, data, Listeners.none(), run -> new LocalDescent(run, null));
  }

  /** Fits a model whose gradient descent, if it needs any, {@code optimizer} supplies. */
  public static FittedModel fit(
      Recipe recipe, Dataset data, Listeners listeners, Function<Run, Optimizer> optimizer) {
    return fit(recipe, data, listeners, optimizer, Scorer.LOCAL);
  }

  /** Likewise, with {@code scorer} reading the validation bags. */
  public static FittedModel fit(
      Recipe recipe,
      Dataset given,
      Listeners listeners,
      Function<Run, Optimizer> optimizer,
      Scorer scorer) {
    Protocol protocol = recipe.protocol();
    if (protocol.ensemble() > 1 && !recipe.family().buildsEnsembles()) {
      throw new BadInputException(
          recipe.familyName() + " builds no ensembles; leave ensemble at 1");
    }
    Threshold threshold = Threshold.parse(protocol.threshold());
    UsableBags usable = UsableBags.of(given, recipe.inputs(given));
    Dataset data = usable.data();
    Inputs inputs = usable.inputs();
    Target target = recipe.target(data);
    List<Bag> bags = visible(inputs.select(data.bags()), target);
    List<Split> splits = Validation.splits(data.bags(), target, protocol, recipe.seed());
    Provenance.TrainingData source = Overlap.record(given);
    Recipe suited = recipe.suitedTo(bags);

    List<Provenance.Step> history = new ArrayList<>();
    Listeners recording =
        listeners.and(
            (stage, done, total, values) ->
                history.add(new Provenance.Step(stage, done, Map.copyOf(values))));
    BiFunction<Decision, Provenance.HeldOut, Description> describe =
        (decision, heldOut) ->
            new Description(
                recipe.familyName(),
                target,
                inputs,
                decision,
                provenance(suited, source, history).with(heldOut));
    Run run =
        new Run(
            describe.apply(Decision.PLAIN, Provenance.HeldOut.NONE), data, bags, splits, recording);
    Network network = fit(recipe.family(), suited, run, optimizer.apply(run));
    try {
      List<Bag> whole = visible(data.bags(), target);
      List<Validation.Answer> answers = Validation.answers(network, run, scorer, whole);
      Decision decision =
          target instanceof Target.Classes classes
              ? Validation.decide(
                  answers,
                  classes,
                  protocol.calibrate(),
                  threshold,
                  recipe.first() == null ? Decision.PLAIN : recipe.first().decision(target))
              : Decision.PLAIN;
      Provenance.HeldOut heldOut =
          Assessment.of(
              target, whole, Validation.outcomes(answers, target, decision), recipe.ancestors());
      return new FittedModel(describe.apply(decision, heldOut), network);
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
  }

  private static <S extends Record> Network fit(
      Family<S> family, Recipe recipe, Run run, Optimizer optimizer) {
    S settings = Settings.bind(family.settingsType(), recipe.settings());
    Target target = run.description().target();
    Job<S> job =
        new Job<>(
            settings,
            target,
            run.bags(),
            run.splits(),
            recipe.seed(),
            OwnLossOptimizer.around(optimizer, recipe.parts().loss(), target),
            run.listeners(),
            recipe.parts());
    if (recipe.first() != null && family instanceof FineTunable<S> tunable) {
      try (FittedModel first = recipe.first().open()) {
        return first.withNetwork(network -> tunable.fineTune(job, network));
      }
    }
    return family.fit(job);
  }

  /** The bags as a family may see them: reference times are for those that learn beats. */
  public static List<Bag> visible(List<Bag> bags, Target target) {
    return target instanceof Target.Beats ? bags : bags.stream().map(Bag::withoutBeats).toList();
  }

  /** The data set of the {@link #visible(List, Target) visible} bags. */
  public static Dataset visible(Dataset data, Target target) {
    return Dataset.of(data.name(), visible(data.bags(), target));
  }

  private static Provenance provenance(
      Recipe recipe, Provenance.TrainingData source, List<Provenance.Step> history) {
    // Members report in whatever order their threads run; the file must not depend on that.
    List<Provenance.Step> ordered =
        history.stream().sorted(Comparator.comparing(Provenance.Step::stage)).toList();
    return new Provenance(
        recipe.preset(),
        recipe.recorded(),
        recipe.seed(),
        source,
        Version.all(),
        ordered,
        Provenance.HeldOut.NONE,
        recipe.ancestors());
  }
}
