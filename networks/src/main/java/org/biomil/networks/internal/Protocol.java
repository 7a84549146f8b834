package org.biomil.networks.internal;

/** The settings that every family has: how validation data is held out and what it decides. */
public record Protocol(
    @Setting(
            value = "0.2",
            max = 0.9,
            doc = "share of subjects held out for validation; 0 for none")
        double validation,
    @Setting(
            value = "1",
            min = 1,
            max = 32,
            doc = "networks averaged; each validates on different subjects")
        int ensemble,
    @Setting(value = "", doc = "the class without findings; recognised by name if empty")
        String normalClass,
    @Setting(
            value = "f1",
            doc =
                "a probability, or f1, accuracy or balanced to choose thresholds or class weights on validation")
        String threshold,
    @Setting(value = "true", doc = "calibrate class probabilities on validation subjects")
        boolean calibrate) {}
