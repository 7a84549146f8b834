/** Simulated patients, written as ordinary files, for demonstrations and tests. */
package org.biomil.data.simulate;
