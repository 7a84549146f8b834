package org.biomil.cli;

import picocli.CommandLine.Command;

@Command(
    name = "simulate",
    description = "Write simulated data with known answers.",
    footer = "  biomil simulate ecg --out ecg",
    subcommands = {SimulateEcgCommand.class, SimulateSemgCommand.class})
final class SimulateCommand {}
