package org.biomil.networks.generative;

import org.biomil.networks.internal.Setting;

/** The settings of hard EM, which {@code bif} and {@code fib} share. */
record EmSettings(
    @Setting(value = "100", min = 1, max = 10_000, doc = "most rounds of hard EM") int iterations,
    @Setting(value = "map", doc = "sum over the instance labels, or take the likeliest")
        HiddenLabelInference inference,
    @Setting(
            value = "5000",
            min = 10,
            max = 100_000,
            doc = "most training instances that a kernel density or a neighbour search keeps")
        int references) {}
