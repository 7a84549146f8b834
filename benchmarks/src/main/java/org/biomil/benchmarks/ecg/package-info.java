/** LPANet and its baselines on the MIT-BIH Arrhythmia Database, and on a day of simulated ECG. */
package org.biomil.benchmarks.ecg;
