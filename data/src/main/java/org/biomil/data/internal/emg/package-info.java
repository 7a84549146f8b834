/**
 * Decomposes one channel of needle EMG into motor unit potential trains, and measures them. Start
 * at {@link org.biomil.data.internal.emg.Decomposer}. Times are counted in samples of {@link
 * org.biomil.data.internal.emg.NeedleSignal} unless a name says otherwise.
 */
package org.biomil.data.internal.emg;
