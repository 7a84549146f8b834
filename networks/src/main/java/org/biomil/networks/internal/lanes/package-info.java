/** Networks on many short crops at once, with one crop in each lane of a vector. */
package org.biomil.networks.internal.lanes;
