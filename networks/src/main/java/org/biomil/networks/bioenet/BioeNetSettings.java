package org.biomil.networks.bioenet;

import java.util.List;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Setting;

/** Everything that a user can set for {@code bioenet}. */
record BioeNetSettings(
    @Setting(
            value = "",
            doc = "the grades in ascending order; if empty, numbers or a known scale of names")
        List<String> grades,
    @Setting(
            value = "0.9",
            min = 0.5,
            max = 0.999,
            doc = "how often lower and upper should hold the true value")
        double coverage,
    @Setting(
            value = "true",
            doc = "draw estimates toward the mean if held-out subjects show that they overshoot")
        boolean shrink,
    Windowing.Options input,
    BioeNetArchitecture architecture,
    LossSettings objective,
    Schedule schedule) {}
