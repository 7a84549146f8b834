/**
 * The families {@code bif} and {@code fib}, from Adel, Urner, Smith, Stashuk and Lizotte,
 * "Generative Multiple-Instance Learning Models For Quantitative Electromyography".
 *
 * <p>B is a bag's class, I an instance's hidden class and F its features. Class 0 is the normal
 * one, and a bag of class b holds only instances of the classes 0 and b.
 */
package org.biomil.networks.generative;
